% Prints "job seconds" for DDE-Biftool, the best of three runs. BIFTOOL names its folder.
warning('off', 'all');
addpath(strcat(getenv('BIFTOOL'), '/ddebiftool', {'', '_utilities', '_extra_psol', '_extra_nmfm'}){:});

% `work` returns how many units it did, and whether its result is right.
function report(job, work)
  seconds = zeros(1, 3);
  for round = 1:3
    clock = tic;
    evalc('[units, is_right] = work();');
    seconds(round) = toc(clock) / units;
    if ~is_right
      error('%s is wrong', job);
    end
  end
  printf('%s %.6g\n', job, min(seconds));
end

% `rates` gets x(state, 1 + delay, point); the parameters are the delays.
function model = equations(delay_count, rates)
  model = set_funcs('x_vectorized', true, 'sys_tau', @() 1:delay_count, 'sys_rhs', rates);
end

function branch = extend(model, branch, steps)
  branch.method.continuation.plot = 0;
  branch = br_contn(model, branch, steps);
end

% The equilibria over a range of one delay, and the index of the first Hopf point among them.
function [branch, hopf] = scan(model, state, delays, varied, last)
  branch = SetupStst(model, 'x', state, 'parameter', delays, 'contpar', varied, 'step', 0.05, ...
                     'min_bound', [varied, delays(varied)], 'max_bound', [varied, last], ...
                     'max_step', [varied, 0.1]);
  [branch, ~, found] = LocateSpecialPoints(model, extend(model, branch, 200));
  hopf = found(1);
end

function roots = rightmost(model, state, delays)
  rest = dde_stst_create('x', state, 'parameter', delays);
  roots = p_stabil(model, rest, df_mthod(model, 'stst').stability).l0;
end

function [units, is_right] = find_hopf(model)
  [branch, hopf] = scan(model, [7.5; 15], 0.1, 1, 3);
  units = 1;
  is_right = abs(branch.point(hopf).parameter - 2.061629324) < 1e-7;
end

function [units, is_right] = find_roots(model)
  units = 1;
  is_right = abs(max(real(rightmost(model, [7.5; 15], 1.7))) + 0.0100993) < 1e-6;
end

function [units, is_right] = count_cells(model)
  units = total = 0;
  for tau1 = 0.5:1.5:8
    for tau2 = 0.5:1.5:8
      total += nnz(real(rightmost(model, [1/24; 1/4], [tau1, tau2])) > 0);
      units += 1;
    end
  end
  is_right = total == 40;
end

function [units, is_right] = trace_curve(model, branch, hopf)
  curve = extend(model, SetupHopf(model, branch, hopf, 'contpar', 1:2, 'dir', 1, 'step', 0.02, ...
                                  'min_bound', [1, 0; 2, 0], 'max_bound', [1, 8; 2, 8], ...
                                  'max_step', [0, 0.1]), 20);
  units = numel(curve.point);
  last = curve.point(end);
  is_right = min(abs(rightmost(model, last.x, last.parameter) - 1i * last.omega)) < 1e-6;
end

function [units, is_right] = follow_orbits(model, branch, hopf)
  orbits = SetupPsol(model, branch, hopf, 'contpar', 1, 'intervals', 40, 'degree', 4, ...
                     'max_step', [1, 0.05]);
  orbits = br_stabl(model, extend(model, orbits, 10), 0, 1);
  units = numel(orbits.point);
  last = orbits.point(end);
  is_right = abs(max(abs(last.stability.mu)) - 1) < 1e-4 && range(last.profile) > 0.1;
end

ratio = equations(1, @(x, ~) x(:, 1, :) .* [0.45 - 0.03 * x(2, 1, :); 0.1 - 0.05 * x(2, 2, :) ./ x(1, 2, :)]);
migration = equations(2, @(x, ~) [x(1, 1, :) .* (1 - 4 * x(2, 1, :));
                                  x(2, 1, :) .* (2 * x(1, 2, :) - x(2, 3, :)) + x(1, 1, :)]);
blood = equations(1, @(x, ~) 2 * x(1, 2, :) ./ (1 + x(1, 2, :) .^ 10) - x(1, 1, :));

report('analyze', @() find_hopf(ratio));
report('roots', @() find_roots(ratio));
report('chart-cell', @() count_cells(migration));
evalc('[branch, hopf] = scan(migration, [1/24; 1/4], [0.1, 3], 2, 4.5);');
report('chart-curve-point', @() trace_curve(migration, branch, hopf));
evalc('[branch, hopf] = scan(blood, 1, 0.1, 1, 1.2);');
report('orbit', @() follow_orbits(blood, branch, hopf));
