# Part of bench/run: each size of a job at its usual value and at ten times that.

# N neurons in a ring with one inhibitory link.
ring() {
    echo "a = 1.2, tau = 0.5; x1' = -x1 - a tanh(x$1(t - tau))"
    seq 2 "$1" | while read -r i; do echo "x$i' = -x$i + a tanh(x$((i - 1))(t - tau))"; done
    seq "$1" | while read -r i; do echo "history x$i = 0.5"; done
}

# Logistic growth, crowded by the mean of N delays up to tau.
crowd() {
    echo "r = 3, tau = 2; x' = r x (1 - ("
    seq "$1" | while read -r k; do echo "x(t - $k*tau/$1) +"; done
    echo "0)/$1)"
    echo "history x = 0.5"
}

# usage: tenfold LABEL N COMMAND...   where @ in the command stands for N, and then for ten times N.
tenfold() {
    label=$1 usual=$2
    shift 2
    printf '%-44s' "$label $usual"
    for size in "$usual" "${usual}0"; do
        (
            for word in "$@"; do
                shift
                set -- "$@" "$(printf '%s\n' "$word" | sed "s/@/$size/g")"
            done
            columns "$hopfkit" "$@"
        )
    done
    echo
}

section_scale() {
    echo "At the usual size and at ten times that, as whole processes on one thread"
    for n in 5 50; do ring $n >"$work/ring$n.dde"; done
    for n in 2 20; do crowd $n >"$work/crowd$n.dde"; done
    blood=examples/mackey-glass.dde epidemic=examples/diffusive-epidemic.dde
    ring=$work/ring@.dde crowd=$work/crowd@.dde

    tenfold "analyze in a delay, states" 5 analyze "$ring" --vary tau=0:5
    tenfold "analyze in a gain, states" 5 analyze "$ring" --vary a=0:2
    tenfold "analyze, delays" 2 analyze "$crowd" --vary tau=0:4
    tenfold "analyze, modes (domain)" 3 analyze $epidemic --set l=@
    tenfold "analyze, delay length" 20 analyze $blood --vary tau=0:@
    tenfold "roots, delay length" 100 roots $blood --set tau=@
    tenfold "chart, grid lines" 200 chart examples/migration-predator-prey.dde \
        --vary tau1=0:8,tau2=0:8 --grid @x1000 --csv
    tenfold "cycles, intervals" 40 cycles $blood --vary tau=0:1 --hopf 1 --mesh @x4
    tenfold "simulate, states" 5 simulate "$ring" --set a=2,tau=2 --until 10000
    tenfold "simulate, delays" 2 simulate "$crowd" --until 10000
    tenfold "simulate, modes (domain)" 3 simulate $epidemic --set l=@,tau1=1.2 --until 1000
    tenfold "simulate, delay length" 20 simulate $blood --set tau=@ --until 20000
    tenfold "simulate, end time" 100000 simulate $blood --until @
    tenfold "sweep, states" 5 sweep "$ring" --vary a=1.5:2.5 --set tau=2 --grid 64 --until 1000
    tenfold "sweep, delays" 2 sweep "$crowd" --vary r=2.8:3.2 --grid 256 --until 500
    tenfold "sweep, modes (domain)" 3 sweep $epidemic --set l=@ --vary tau1=0.8:1.2 --grid 4 --until 300
    tenfold "sweep, delay length" 20 sweep $blood --set tau=@ --vary beta=1.5:2 --grid 64 --until 5000
    tenfold "sweep, end time" 200 sweep $blood --vary tau=0.2:2 --grid 1024 --until @
    tenfold "sweep, members" 4096 sweep $blood --vary tau=0.2:2 --grid @ --until 200
    tenfold "sweep --csv, members" 4096 sweep $blood --vary tau=0.2:2 --grid @ --until 200 --csv
}
