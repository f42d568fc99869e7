# Joins the peers' lines "peer job seconds [error]" with ours, "job seconds [error]".
function duration(seconds) {
    return seconds >= 1 ? sprintf("%.2f s", seconds) : seconds >= 1e-3 ? sprintf("%.2f ms", 1e3 * seconds) : sprintf("%.2f us", 1e6 * seconds)
}

BEGIN { printf "%-20s %10s  %-12s %10s %9s\n", "job", "hopfkit", "peer", "its time", "ratio" }

FILENAME == ARGV[1] {
    peers[$2] = peers[$2] " " $1
    seconds[$1, $2] = $3
    errors[$1, $2] = $4
    next
}

{
    job = $1
    sub(/-as-process$/, "", job)
    count = split(peers[job], names, " ")
    if (count == 0)
        printf "%-20s %10s\n", $1, duration($2)
    for (k = 1; k <= count; k++) {
        printf "%-20s %10s  %-12s %10s %9.1f", $1, duration($2), names[k], duration(seconds[names[k], job]), seconds[names[k], job] / $2
        if (errors[names[k], job] != "")
            printf "  error %.1e against %.1e%s", $3, errors[names[k], job], ($3 > errors[names[k], job] ? ", which is smaller" : "")
        print ""
    }
}
