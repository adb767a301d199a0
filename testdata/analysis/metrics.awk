# Prints the metrics of an ns-2 trace as "key value" lines, to check package
# analysis against. It shares no method with it: it keeps every packet, sorts
# for percentiles, and knows packet types by name. Needs gawk.

function energy(n, joules) {
    if (!(n in firstJoules)) firstJoules[n] = joules
    lastJoules[n] = joules
}

function send() {
    sentAt[id] = time; sizeOf[id] = size; flowOf[id] = flow
    if (sent++ == 0) first = time
    last = time; sentBytes += size
    count["flow/" flow "/sent"]++; count["node/" node "/sent"]++
}

function receive(at, hops,    delay) {
    if (id in arrived) { duplicates++; return }
    arrived[id]; last = time
    delay = delays[++received] = time - sentAt[id]
    delaySum += delay; bytes += sizeOf[id]; hopSum += hops; counted += hops > 0
    if (flow in previous) { pairs++; jitter += delay > previous[flow] ? delay - previous[flow] : previous[flow] - delay }
    previous[flow] = delay
    count["flow/" flowOf[id] "/received"]++; count["node/" at "/received"]++
}

function show(key, numerator, denominator) {
    if (denominator) printf "%s %.12g\n", key, numerator / denominator
    else print key, "null"
}

function percentile(p) { show("delay_p" p "_s", delays[int((p * received + 99) / 100)], received > 0) }

$1 == "N" { energy($5, $7); next }
$1 !~ /^[-+srfdD]$/ { next }

{ event = tolower($1); carried = "" }

$2 == "-t" {
    delete tag
    for (i = 2; i < NF; i += 2) if (!($i in tag)) tag[$i] = $(i + 1)
    time = tag["-t"]; node = tag["-Ni"]; layer = tag["-Nl"]; reason = tag["-Nw"]
    id = tag["-Ii"]; type = tag["-It"]; size = tag["-Il"]; flow = tag["-Is"] ">" tag["-Id"]
    if ("-Pf" in tag) carried = tag["-Pf"]
    if (tag["-Ne"] >= 0) energy(node, tag["-Ne"])
}

$3 ~ /^_/ {
    time = $2; node = $3; gsub(/_/, "", node); layer = $4; reason = $5; id = $6; type = $7; size = $8
    if (match($0, /\[([0-9]+):([0-9]+) (-?[0-9]+):([0-9]+) /, m)) flow = m[1] "." m[2] ">" m[3] "." m[4]
    if (type ~ /^(cbr|tcp)$/) carried = $(NF - 1)
    if ($13 == "[energy") energy(node, $14)
}

$2 != "-t" && $3 !~ /^_/ {
    time = $2; node = $3; layer = "LINK"; reason = "---"; type = $5; size = $6; flow = $9 ">" $10; id = $12
    link = "link/" $3 ">" $4
    area[link] += waiting[link] * (time - changed[link]); changed[link] = end = time
    if (event == "+") waiting[link]++
    if (event == "-" || event == "d") waiting[link]--
    if (event == "-") count[link "/packets"]++
}

{ data = type ~ /^(cbr|tcp|exp|pareto|udp)$/ }

event == "d" { drops++; count["drop/" layer "/" reason "/packets"]++ }
# A router's drops are written even with -routerTrace OFF, when no forward is.
layer == "RTR" && event != "d" { routed = 1 }
layer == "AGT" && data && event == "s" { send() }
layer == "AGT" && data && event == "r" { receive(node, carried != "" ? carried : routed ? relays[id] + 1 : 0) }
layer == "RTR" && data && event == "f" { relays[id]++; count["node/" node "/forwarded"]++ }
layer == "RTR" && event ~ /[sf]/ && type ~ /^(AODV|AOMDV|DSR|message)$/ { routing++; routingBytes += size }
layer == "LINK" && data && event == "+" && !(id in sentAt) { send() }
layer == "LINK" && data && event == "r" { relays[id]++; if ($4 == int($10)) receive($4, relays[id]) }

END {
    show("sent", sent, 1); show("received", received, 1); show("duplicates", duplicates, 1)
    show("sent_bytes", sentBytes, 1); show("received_bytes", bytes, 1); show("drops", drops, 1)
    show("routing_packets", routing, 1); show("routing_bytes", routingBytes, 1)
    show("delivery_ratio", received, sent); show("loss_ratio", sent - received, sent)
    show("throughput_bps", 8 * bytes, last - first); show("delay_mean_s", delaySum, received)
    show("jitter_mean_s", jitter, pairs); show("hops_mean", hopSum, counted)
    asort(delays)
    show("delay_min_s", delays[1], received > 0); show("delay_max_s", delays[received], received > 0)
    percentile(50); percentile(95); percentile(99)
    PROCINFO["sorted_in"] = "@ind_str_asc"
    for (n in firstJoules) { joules += firstJoules[n] - lastJoules[n]; batteries = 1 }
    show("energy_consumed_j", joules, batteries)
    for (key in count) print key, count[key]
    for (link in area) show(link "/queue_mean", area[link] + waiting[link] * (end - changed[link]), end)
}
