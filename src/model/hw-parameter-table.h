/* Every parameter of the model, declared once, in the order in which options are applied.
 *
 *   ROW (NAME, syntax, member of HwModel, (what only HwParameterInfo has), what HwField has too)
 *   ALSO (syntax, member, the same last part): one more option for a parameter that levels have
 *
 * The table is a macro because two folders need it as a constant: this one makes HwParameter and
 * HwParameterInfo of it, and scenario/hw-field-table.c the options and the keys of files.
 *
 * A parameter whose syntax is REAL is a number that no other constrains. Its row is all that it
 * needs to be read, saved, checked, described, swept and given a slider. So is an OPTIONAL_REAL,
 * which may also be "none", held as 0. A COUNT, a CHOICE and a SWITCH are held as an int. */

#pragma once

/* clang-format off */
#define HW_LOAD_RANGE { HW_MIN_RHO, HW_MAX_RHO, HW_NUMBER_PERCENT }
#define HW_RATE_RANGE { HW_MIN_RATE, HW_MAX_RATE, 0 }
#define HW_SERVERS_RANGE { 1, HW_MAX_SERVERS, HW_NUMBER_WHOLE }
#define HW_CV_RANGE { 0, HW_MAX_CV, 0 }
#define HW_DURATION_RANGE { 1e-12, 1e30, 0 }
#define HW_DELAY_RANGE { 0, 1e30, 0 }

#define HW_PARAMETER_TABLE(ROW, ALSO) \
  ROW (LAMBDA, LAMBDA, workload.lambda, (.json = "lambda"), \
       .key = "lambda", .range = { 0, HW_MAX_LAMBDA, 0 }, .label = N_("Arrival rate"), .symbol = "λ", \
       .placeholder = "X", .help = N_("Customers who arrive per unit of time; 0 only for a backlog")) \
  /* The servers come before the speeds, and what sets both levels before what sets one. */ \
  ALSO (SERVERS, pool.servers[0], .key = "servers", .range = HW_SERVERS_RANGE, .label = N_("Servers"), .symbol = "c", \
       .placeholder = "C", .help = N_("The number of servers at the normal and the high level alike"), .level = HW_BOTH_LEVELS) \
  ROW (SERVERS, SERVERS, pool.servers[0], (.json = "servers", .high_key = "servers-h", .scale = HW_SCALE_COUNT, .slider_end = 20), \
       .key = "servers-n", .range = { 0, HW_MAX_SERVERS, HW_NUMBER_WHOLE }, .label = N_("Normal servers"), .symbol = "c<sub>n</sub>", \
       .placeholder = "C", .help = N_("The number of servers at the normal level"), .format = 2) \
  ALSO (SERVERS, pool.servers[1], .key = "servers-h", .range = HW_SERVERS_RANGE, .label = N_("High servers"), .symbol = "c<sub>h</sub>", \
       .placeholder = "C", .help = N_("The number of servers at the high level"), .level = 1, .format = 2) \
  ALSO (LOAD, pool.speeds[0], .key = "rho", .range = HW_LOAD_RANGE, .label = N_("Load"), .symbol = "ρ", \
       .placeholder = "X", .help = N_("The load at the normal and the high level alike"), .level = HW_BOTH_LEVELS) \
  ALSO (RATE, pool.speeds[0], .key = "mu", .range = HW_RATE_RANGE, .label = N_("Service rate"), .symbol = "μ", \
       .placeholder = "X", .help = N_("One server’s rate at the normal and the high level alike"), .level = HW_BOTH_LEVELS) \
  ROW (SERVICE_TIME, TIME, pool.speeds[0], (.scale = HW_SCALE_SERVICE_TIME), \
       .key = "service-time", .range = { 1 / HW_MAX_RATE, 1 / HW_MIN_RATE, 0 }, .label = N_("Service time"), \
       .placeholder = "X", .help = N_("The mean time of one service at the normal and the high level alike"), .level = HW_BOTH_LEVELS) \
  ROW (RHO, LOAD, pool.speeds[0], (.json = "rho", .high_key = "rho-h", .scale = HW_SCALE_LOAD, .slider_end = 2), \
       .key = "rho-n", .range = HW_LOAD_RANGE, .label = N_("Normal load"), .symbol = "ρ<sub>n</sub>", \
       .placeholder = "X", .help = N_("The arrival rate over the normal service rate")) \
  ALSO (RATE, pool.speeds[0], .key = "mu-n", .range = HW_RATE_RANGE, .label = N_("Normal rate"), .symbol = "μ<sub>n</sub>", \
       .placeholder = "X", .help = N_("One server’s rate at the normal level, in place of its load")) \
  /* After the normal level's speed, which it passes on to the others. */ \
  ALSO (IDENTICAL, pool.identical_servers, .key = "identical-servers", .label = N_("All servers are alike"), .placeholder = "yes|no", \
       .help = N_("Whether every level has the normal level’s service time, so that only the number of servers differs"), .format = 3) \
  ALSO (LOAD, pool.speeds[1], .key = "rho-h", .range = HW_LOAD_RANGE, .label = N_("High load"), .symbol = "ρ<sub>h</sub>", \
       .placeholder = "X", .help = N_("The arrival rate over the high service rate"), .level = 1) \
  ALSO (RATE, pool.speeds[1], .key = "mu-h", .range = HW_RATE_RANGE, .label = N_("High rate"), .symbol = "μ<sub>h</sub>", \
       .placeholder = "X", .help = N_("One server’s rate at the high level, in place of its load"), .level = 1) \
  ROW (UPPER, COUNT, policy.upper[0], (.json = "upper", .needs_control = TRUE, .scale = HW_SCALE_THRESHOLD, .slider_end = 50), \
       .key = "upper", .short_name = 'u', .range = { 0, HW_MAX_UPPER, HW_NUMBER_WHOLE }, .label = N_("Upper threshold"), .symbol = "u", \
       .placeholder = "N", .help = N_("The server speeds up when more than u are present")) \
  ROW (LOWER, COUNT, policy.lower[0], (.json = "lower", .needs_control = TRUE, .scale = HW_SCALE_THRESHOLD, .slider_end = 50), \
       .key = "lower", .short_name = 'l', .range = { 1, HW_MAX_UPPER + 1, HW_NUMBER_WHOLE }, .label = N_("Lower threshold"), .symbol = "l", \
       .placeholder = "N", .help = N_("The server slows down when fewer than l are left")) \
  ROW (CAPACITY, CAPACITY, pool.capacity, (.json = "capacity", .scale = HW_SCALE_COUNT, .slider_end = 100), \
       .key = "capacity", .range = { 1, HW_MAX_CAPACITY, HW_NUMBER_WHOLE }, .label = N_("Capacity"), .symbol = "K", \
       .placeholder = "K", .help = N_("Arrivals that find K present are turned away")) \
  ROW (SERVICE_CV, REAL, workload.service_cv, \
       (.json = "service_cv", .usual = 1, .feature = HW_FEATURE_SERVICE_CV, .scale = HW_SCALE_CV, .slider_end = 3, .brief = "CV", \
        /* Translators: CV is the coefficient of variation. */ \
        .caption = N_(", service CV %s")), \
       .key = "service-cv", .range = HW_CV_RANGE, .label = N_("Service CV"), .placeholder = "C", \
       .help = N_("The deviation of a service time over its mean: 0 is constant, 1 exponential"), .format = 2) \
  ROW (STARTUP, REAL, pool.startup, \
       (.json = "startup", .needs_control = TRUE, .feature = HW_FEATURE_STARTUP, .scale = HW_SCALE_TIME, .slider_end = 20, \
        .brief = "T", .caption = N_(", start-up %s")), \
       .key = "startup", .range = { 0, HW_MAX_STARTUP, 0 }, .label = N_("Start-up time"), .symbol = "T", .placeholder = "T", \
       .help = N_("The mean time from asking for a higher level until it runs"), .format = 2) \
  ROW (STARTUP_CV, REAL, pool.startup_cv, \
       (.json = "startup_cv", .usual = HW_DEFAULT_STARTUP_CV, .qualifies = HW_PARAMETER_STARTUP, .feature = HW_FEATURE_STARTUP, \
        .scale = HW_SCALE_CV, .slider_end = 3, .brief = "CV(T)", .caption = N_(" with CV %s")), \
       .key = "startup-cv", .range = HW_CV_RANGE, .label = N_("Start-up CV"), .placeholder = "C", \
       .help = N_("The deviation of a start-up time over its mean: 0 is constant, 1 exponential"), .format = 2) \
  ROW (PATIENCE, OPTIONAL_REAL, workload.patience, \
       (.json = "patience", .feature = HW_FEATURE_PATIENCE, .scale = HW_SCALE_TIME, .slider_end = 50, .group = HW_GROUP_PATIENCE, \
        .brief = "patience", .caption = N_(", patience %s")), \
       .key = "patience", .range = HW_DURATION_RANGE, .label = N_("Patience"), .placeholder = "T", \
       .help = N_("The mean time after which a customer who waits gives up"), .format = 3) \
  ROW (PATIENCE_CV, REAL, workload.patience_cv, \
       (.json = "patience_cv", .usual = 1, .qualifies = HW_PARAMETER_PATIENCE, .feature = HW_FEATURE_PATIENCE_CV, \
        .scale = HW_SCALE_CV, .slider_end = 3, .group = HW_GROUP_PATIENCE, .brief = "CV(patience)", .caption = N_(" with CV %s")), \
       .key = "patience-cv", .range = HW_CV_RANGE, .label = N_("Patience CV"), .placeholder = "C", \
       .help = N_("The deviation of patience over its mean: 0 is constant, 1 exponential"), .format = 3) \
  ROW (BURST_FACTOR, REAL, workload.burst_factor, \
       (.json = "burst_factor", .usual = 1, .needs_arrivals = TRUE, .feature = HW_FEATURE_BURSTS, .scale = HW_SCALE_NUMBER, \
        .slider_end = 10, .group = HW_GROUP_BURSTS, .brief = "F", .caption = N_(", bursts ×%s")), \
       .key = "burst-factor", .range = { 1, HW_MAX_BURST_FACTOR, 0 }, .label = N_("Burst factor"), .placeholder = "F", \
       .help = N_("How many times as fast customers come in a burst as otherwise; 1 means no bursts"), .format = 3) \
  ROW (BURST_TIME, OPTIONAL_REAL, workload.burst_time, \
       (.json = "burst_time", .qualifies = HW_PARAMETER_BURST_FACTOR, .feature = HW_FEATURE_BURSTS, .scale = HW_SCALE_TIME, \
        .slider_end = 50, .group = HW_GROUP_BURSTS, .brief = "T(F)", .caption = N_(" lasting %s")), \
       .key = "burst-time", .range = HW_DURATION_RANGE, .label = N_("Length of a burst"), .placeholder = "T", \
       .help = N_("The mean time that a burst lasts"), .format = 3) \
  ROW (BURST_SHARE, REAL, workload.burst_share, \
       (.json = "burst_share", .usual = HW_DEFAULT_BURST_SHARE, .qualifies = HW_PARAMETER_BURST_FACTOR, .feature = HW_FEATURE_BURSTS, \
        .scale = HW_SCALE_NUMBER, .slider_end = 0.99, .group = HW_GROUP_BURSTS, .brief = "S", .caption = N_(" for %s of the time")), \
       .key = "burst-share", .range = { 0.001, 0.999, HW_NUMBER_PERCENT }, .label = N_("Share of time in bursts"), .placeholder = "S", \
       .help = N_("The share of all time that bursts take"), .format = 3) \
  ROW (ARRIVAL_CV, REAL, workload.arrival_cv, \
       (.json = "arrival_cv", .usual = 1, .needs_arrivals = TRUE, .feature = HW_FEATURE_ARRIVAL_CV, .scale = HW_SCALE_CV, \
        .slider_end = 3, .group = HW_GROUP_BURSTS, .brief = "CV(A)", .caption = N_(", arrival CV %s")), \
       .key = "arrival-cv", .range = HW_CV_RANGE, .label = N_("Arrival CV"), .placeholder = "C", \
       .help = N_("The deviation of the gaps between arrivals over their mean: 0 is clockwork, 1 Poisson"), .format = 3) \
  ROW (FIXED, FIXED, policy.is_fixed, (.json = "fixed"), .key = "fixed", .placeholder = "LEVEL", \
       .help = N_("Use no thresholds, and stay at this level: normal, high, or 3 to 8"), .format = 2) \
  ROW (TARGET, OPTIONAL_REAL, policy.hpa.target, \
       (.json = "target", .feature = HW_FEATURE_TARGET, .scale = HW_SCALE_NUMBER, .slider_end = 10, .group = HW_GROUP_TARGET), \
       .key = "target", .range = { 0.001, HW_MAX_TARGET, 0 }, .label = N_("Target per server"), .placeholder = "X", \
       .help = N_("Kubernetes’ rule in place of thresholds: one server for every X customers"), .format = 3) \
  ROW (MIN_SERVERS, COUNT, policy.hpa.min_servers, \
       (.json = "min_servers", .usual = 1, .scale = HW_SCALE_COUNT, .slider_end = 20, .group = HW_GROUP_TARGET), \
       .key = "min-servers", .range = { 0, HW_MAX_SERVERS, HW_NUMBER_WHOLE }, .label = N_("Fewest servers"), .placeholder = "C", \
       .help = N_("The fewest servers under a target; with 0, KEDA takes an idle pool to zero"), .format = 3) \
  ROW (MAX_SERVERS, COUNT, policy.hpa.max_servers, \
       (.json = "max_servers", .usual = HW_DEFAULT_MAX_SERVERS, .scale = HW_SCALE_COUNT, .slider_end = 20, .group = HW_GROUP_TARGET), \
       .key = "max-servers", .range = HW_SERVERS_RANGE, .label = N_("Most servers"), .placeholder = "C", \
       .help = N_("The most servers under a target"), .format = 3) \
  ROW (POLL, REAL, policy.poll, \
       (.json = "poll", .feature = HW_FEATURE_REAL_CONTROLLER, .scale = HW_SCALE_DELAY, .slider_end = 6, .group = HW_GROUP_CONTROLLER, \
        .brief = "poll", .caption = N_(", a look every %s")), \
       .key = "poll", .range = HW_DELAY_RANGE, .label = N_("Time between looks"), .placeholder = "T", .with_target = "15 s", \
       .help = N_("The time from one look of the controller to the next; with 0 it sees every change"), .format = 3) \
  ROW (COOLDOWN, REAL, policy.cooldown, \
       (.json = "cooldown", .feature = HW_FEATURE_REAL_CONTROLLER, .scale = HW_SCALE_DELAY, .slider_end = 60, .group = HW_GROUP_CONTROLLER, \
        .brief = "cool-down", .caption = N_(", cool-down %s")), \
       .key = "cooldown", .range = HW_DELAY_RANGE, .label = N_("Cool-down"), .placeholder = "T", .with_target = "300 s", \
       .help = N_("Servers are dismissed only when no look has wanted them for this long"), .format = 3) \
  ROW (METRIC, CHOICE, policy.metric, (.json = "metric", .group = HW_GROUP_CONTROLLER, .brief = "waiting", .caption = N_(", counting those who wait")), \
       .key = "metric", .range = { 0, 1 }, .choices = hw_metric_names, .placeholder = "present|waiting", \
       .help = N_("Whether the controller counts all who are present, or only those who wait"), .format = 3) \
  ROW (STARTUP_EACH, SWITCH, pool.starts_each, (.json = "startup_each", .group = HW_GROUP_CONTROLLER, .brief = "each", .caption = N_(", each starting by itself")), \
       .key = "startup-each", .range = { 0, 1 }, .label = N_("Each server starts by itself"), .with_target = "yes", \
       .help = N_("Every added server has its own start-up, and all run at once; otherwise one start-up follows another"), .format = 3) \
  ROW (DRAIN, SWITCH, pool.drains, (.json = "drain", .group = HW_GROUP_CONTROLLER, .brief = "drain", .caption = N_(", draining")), \
       .key = "drain", .range = { 0, 1 }, .label = N_("Dismissed servers finish their work"), .with_target = "yes", \
       .help = N_("A dismissed server finishes its customer, who otherwise goes back into the line"), .format = 3) \
  ROW (BEHAVIOR, SWITCH, policy.hpa.has_behavior, \
       (.json = "behavior", .usual = 1, .group = HW_GROUP_BEHAVIOR, .brief = "no behavior", .caption = N_(", without “behavior”")), \
       .key = "behavior", .range = { 0, 1 }, .label = N_("The manifest has “behavior”"), \
       .help = N_("Whether the HPA has “behavior”; without it, it at most doubles at a look, and has no other limits"), .format = 3) \
  ROW (UP_WINDOW, REAL, policy.hpa.up_window, \
       (.json = "up_window", .feature = HW_FEATURE_REAL_CONTROLLER, .scale = HW_SCALE_DELAY, .slider_end = 30, .group = HW_GROUP_BEHAVIOR, \
        .brief = "up window", .caption = N_(", adding after %s")), \
       .key = "up-window", .range = HW_DELAY_RANGE, .label = N_("Wait before adding"), .placeholder = "T", \
       .help = N_("Servers are added only when every look has wanted them for this long"), .format = 3) \
  ROW (UP_TOLERANCE, REAL, policy.hpa.up_tolerance, \
       (.json = "up_tolerance", .usual = HW_HPA_TOLERANCE, .feature = HW_FEATURE_TARGET, .scale = HW_SCALE_NUMBER, .slider_end = 1, \
        .group = HW_GROUP_BEHAVIOR, .brief = "tol↑", .caption = N_(", tolerating %s more")), \
       .key = "up-tolerance", .range = { 0, HW_MAX_TARGET, HW_NUMBER_PERCENT }, .label = N_("Tolerance upwards"), .placeholder = "S", \
       .help = N_("The share by which the count may be above the target before servers are added"), .format = 3) \
  ROW (DOWN_TOLERANCE, REAL, policy.hpa.down_tolerance, \
       (.json = "down_tolerance", .usual = HW_HPA_TOLERANCE, .feature = HW_FEATURE_TARGET, .scale = HW_SCALE_NUMBER, .slider_end = 0.99, \
        .group = HW_GROUP_BEHAVIOR, .brief = "tol↓", .caption = N_(", tolerating %s less")), \
       .key = "down-tolerance", .range = { 0, 0.999999, HW_NUMBER_PERCENT }, .label = N_("Tolerance downwards"), .placeholder = "S", \
       .help = N_("The share by which the count may be below the target before servers are dismissed"), .format = 3) \
  ROW (ACTIVATION, REAL, policy.hpa.activation, \
       (.json = "activation", .feature = HW_FEATURE_REAL_CONTROLLER, .scale = HW_SCALE_NUMBER, .slider_end = 50, .group = HW_GROUP_KEDA, \
        .brief = "activation", .caption = N_(", active above %s")), \
       .key = "activation", .range = { 0, HW_MAX_TARGET, 0 }, .label = N_("Active above"), .placeholder = "X", \
       .help = N_("KEDA wakes a pool that is at zero when the count is above this"), .format = 3) \
  ROW (KEDA_POLL, OPTIONAL_REAL, policy.hpa.keda_poll, \
       (.json = "keda_poll", .feature = HW_FEATURE_REAL_CONTROLLER, .scale = HW_SCALE_DELAY, .slider_end = 6, .group = HW_GROUP_KEDA, \
        .brief = "KEDA poll", .caption = N_(", KEDA looks every %s")), \
       .key = "keda-poll", .range = HW_DURATION_RANGE, .label = N_("Time between KEDA’s looks"), .placeholder = "T", \
       .help = N_("The time from one look of KEDA to the next"), .format = 3) \
  ROW (KEDA_COOLDOWN, OPTIONAL_REAL, policy.hpa.keda_cooldown, \
       (.json = "keda_cooldown", .feature = HW_FEATURE_REAL_CONTROLLER, .scale = HW_SCALE_DELAY, .slider_end = 60, .group = HW_GROUP_KEDA, \
        .brief = "KEDA cool-down", .caption = N_(", to zero after %s")), \
       .key = "keda-cooldown", .range = HW_DURATION_RANGE, .label = N_("To zero after"), .placeholder = "T", \
       .help = N_("KEDA dismisses all servers when it has not been active for longer than this"), .format = 3) \
  ROW (KEDA_SERVERS, COUNT, policy.hpa.keda_servers, \
       (.json = "keda_servers", .usual = 1, .scale = HW_SCALE_COUNT, .slider_end = 20, .group = HW_GROUP_KEDA, \
        .brief = "wake", .caption = N_(", waking %s")), \
       .key = "keda-servers", .range = HW_SERVERS_RANGE, .label = N_("Fewest while active"), .placeholder = "C", \
       .help = N_("The servers that KEDA wakes, and the fewest until it goes to zero again"), .format = 3)
/* clang-format on */
