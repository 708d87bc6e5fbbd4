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
 * which may also be "none", held as 0. */

#pragma once

/* clang-format off */
#define HW_LOAD_RANGE { HW_MIN_RHO, HW_MAX_RHO, HW_NUMBER_PERCENT }
#define HW_RATE_RANGE { HW_MIN_RATE, HW_MAX_RATE, 0 }
#define HW_SERVERS_RANGE { 1, HW_MAX_SERVERS, HW_NUMBER_WHOLE }
#define HW_CV_RANGE { 0, HW_MAX_CV, 0 }
#define HW_DURATION_RANGE { 1e-12, 1e30, 0 }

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
       .help = N_("Use no thresholds, and stay at this level: normal, high, or 3 to 8"), .format = 2)
/* clang-format on */
