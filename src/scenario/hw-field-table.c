#include <glib/gi18n.h>

#include "scenario/hw-field.h"

#define AT(member) offsetof (HwScenario, member)
#define IN_PLOT(member) offsetof (HwPlotSpec, member)

/* clang-format off */
#define SPELLING(syntax, member, ...) { .group = "Queue", .type = HW_FIELD_##syntax, .offset = AT (model.member), __VA_ARGS__ },
#define PARAMETER(name, syntax, member, own, ...) SPELLING (syntax, member, __VA_ARGS__)
#define AXIS { -HW_MAX_TIME, HW_MAX_TIME, 0 }
#define COST { 0, HW_MAX_COST, 0 }

const HwRange hw_share_range = { 1e-12, 1 - 1e-12, HW_NUMBER_PERCENT | HW_NUMBER_RANK };
const HwRange hw_seed_range = { 0, G_MAXUINT32, HW_NUMBER_WHOLE };
const HwRange hw_percent_range = { 1e-4, 99.9999, HW_NUMBER_IN_PERCENT | HW_NUMBER_RANK };
const HwRange hw_mark_range = { 1e-6, 0.999999, HW_NUMBER_PERCENT | HW_NUMBER_RANK };

static const char *const promise_names[] = { "sojourn", "wait", NULL };

const HwField hw_fields[] = {
  { "title", "Scenario", HW_FIELD_LINE, AT (title), { .most = 200 }, N_("Title"), .placeholder = "TEXT", .help = N_("A title for reports and figures") },
  { "notes", "Scenario", HW_FIELD_PARAGRAPH, AT (notes), { .most = 100000 }, N_("Notes"), .placeholder = "TEXT", .help = N_("Notes that are saved with the scenario") },
  { "time-unit", "Scenario", HW_FIELD_LINE, AT (time_unit), { .most = 40 }, N_("Time unit"), .placeholder = "TEXT", .help = N_("A label for axes and reports, such as min") },

  HW_PARAMETER_TABLE (PARAMETER, SPELLING)

  { "service-quantiles", "Queue", HW_FIELD_QUANTILES, AT (model), { 0, HW_LATEST, 0 }, .placeholder = "P:T;…", .example = "0:1;0.9:3;1:20",
    .help = N_("The shape of the service times, in place of their CV: each share P takes at most T, scaled to the mean"), .format = 3 },

  { "up-limit", "Queue", HW_FIELD_RATE_LIMITS, AT (model.policy.hpa.up_limits), HW_DURATION_RANGE, N_("Limits on adding"), .placeholder = "COUNT[%]:T;…",
    .example = "4:15;100%:15, min;2:60;50%:60, disabled, none", .with_target = "4:15;100%:15",
    .help = N_("Under a target, the most servers that are added in any time T; of several limits the widest holds, or after “min” the narrowest"), .format = 3 },
  { "down-limit", "Queue", HW_FIELD_RATE_LIMITS, AT (model.policy.hpa.down_limits), HW_DURATION_RANGE, N_("Limits on dismissing"), .placeholder = "COUNT[%]:T;…",
    .example = "100%:15, min;2:60;50%:60, disabled, none", .with_target = "100%:15",
    .help = N_("The same for the servers that are dismissed"), .format = 3 },
  { "shift", "Queue", HW_FIELD_SHIFTS, AT (model.policy.schedule), { 0, HW_LATEST, 0 }, .placeholder = "T:SERVERS", .example = "480:12",
    .help = N_("From the time T on, so many servers are asked for, in place of thresholds; may be repeated, and follows the period"), .format = 3 },

  { "server-cost", "Costs", HW_FIELD_OPTIONAL_REAL, AT (costs.server), COST, N_("Price of a server"), .placeholder = "X",
    .help = N_("The cost of one server per unit of time, which sets that of every level; costs that are not given are then 0"), .format = 3 },
  { "cost-n", "Costs", HW_FIELD_REAL, AT (costs.level[0]), COST, N_("Running at normal rate"), .placeholder = "X", .help = N_("The cost per unit of time at the normal rate") },
  { "cost-h", "Costs", HW_FIELD_REAL, AT (costs.level[1]), COST, N_("Running at high rate"), .placeholder = "X", .help = N_("The cost per unit of time at the high rate") },
  { "cost-up", "Costs", HW_FIELD_REAL, AT (costs.up), COST, N_("Switching up"), .placeholder = "X", .help = N_("The cost of speeding up once") },
  { "cost-down", "Costs", HW_FIELD_REAL, AT (costs.down), COST, N_("Switching down"), .placeholder = "X", .help = N_("The cost of slowing down once") },
  { "cost-holding", "Costs", HW_FIELD_REAL, AT (costs.holding), COST, N_("Holding a customer"), .placeholder = "X", .help = N_("The cost per unit of time of each customer present") },
  { "cost-loss", "Costs", HW_FIELD_REAL, AT (costs.loss), COST, N_("Losing a customer"), .placeholder = "X", .help = N_("The cost of one customer who is turned away or gives up") },

  /* After the costs, because a level's default cost follows from them. */
  { "level", "Queue", HW_FIELD_LEVELS, .placeholder = "mu=X:u=U:l=L[:servers=C][:cost=X]",
    .example = "mu=2.5:u=20:l=12:cost=35, rho=0.4:u=20:l=12, 0.4:20:12",
    .help = N_("One more level above the others; may be repeated") },

  { "promise-on", "Search", HW_FIELD_CHOICE, AT (promise.on), .placeholder = "sojourn|wait", .choices = promise_names,
    .help = N_("Whether the promise is about the whole time until a customer leaves, or the wait for a server"), .format = 3 },
  { "promise", "Search", HW_FIELD_PROMISE, AT (promise), { 0, HW_MAX_TIME, 0 }, N_("Promise"), .placeholder = "P:T", .example = "95%:10", .help = N_("A share P of customers must leave, or reach a server, within the time T") },
  { "max-loss", "Search", HW_FIELD_LIMIT, AT (max_loss), { 0, HW_ANY_LOSS, HW_NUMBER_PERCENT }, N_("Most lost"), .placeholder = "P",
    .help = N_("A search accepts no policy with which a greater share is turned away or gives up"), .format = 2 },
  { "max-upper", "Search", HW_FIELD_COUNT, AT (max_upper), { 1, HW_MAX_UPPER, HW_NUMBER_WHOLE }, N_("Search up to u"), .placeholder = "N", .help = N_("The highest upper threshold that a search tries") },

  { "for", "Plan", HW_FIELD_CHOICE, AT (plan.platform), .placeholder = "any|people|kubernetes|keda|aws", .choices = hw_platform_names,
    .help = N_("Where a plan will run, which decides on its kinds of policy and their polling"), .format = 3 },
  { "scaler", "Plan", HW_FIELD_CHOICE, AT (plan.scaler), .placeholder = "rabbitmq|sqs|redis", .choices = hw_scaler_names,
    .help = N_("The queue that KEDA watches"), .format = 3 },
  { "headroom", "Plan", HW_FIELD_REAL, AT (plan.headroom), { 0, 1, HW_NUMBER_PERCENT }, N_("Headroom"), .placeholder = "X",
    .help = N_("A plan must also keep the promise with this share of more traffic"), .format = 3 },
  { "shortest-shift", "Plan", HW_FIELD_LENGTH, AT (plan.shortest_shift), { 1e-12, HW_LATEST, 0 }, N_("Shortest shift"), .placeholder = "T",
    .help = N_("The least time for which a plan’s shifts keep their number; an hour, unless this is given or the day is short"), .format = 3 },
  { "at-least", "Plan", HW_FIELD_OPTIONAL, AT (plan.fewest), { 0, HW_MAX_SERVERS, HW_NUMBER_WHOLE }, N_("Fewest servers"), .placeholder = "C",
    .help = N_("The fewest servers of a plan"), .format = 3 },
  { "at-most", "Plan", HW_FIELD_OPTIONAL, AT (plan.most), { 1, HW_MAX_SERVERS, HW_NUMBER_WHOLE }, N_("Most servers"), .placeholder = "C",
    .help = N_("The most servers of a plan"), .format = 3 },
  { "name", "Plan", HW_FIELD_LINE, AT (name), { .most = 200 }, N_("Name"), .placeholder = "TEXT",
    .help = N_("The deployment or group that a plan’s configuration is for"), .format = 3 },

  { "backlog", "Over Time", HW_FIELD_OPTIONAL, AT (traffic.backlog), { 0, HW_MAX_BACKLOG, HW_NUMBER_WHOLE }, N_("Backlog"), .placeholder = "N",
    .help = N_("Start with N who arrive at once at an empty queue, not from the steady state"), .format = 2 },
  { "traffic", "Over Time", HW_FIELD_STEPS, AT (traffic), { 0, HW_LATEST, 0 }, .placeholder = "T:FACTOR", .example = "10:2.5",
    .help = N_("From the time T on, arrivals come FACTOR times as fast; may be repeated"), .format = 2 },
  { "period", "Over Time", HW_FIELD_LENGTH, AT (traffic.period), { 1e-12, HW_LATEST, 0 }, N_("Repeats after"), .placeholder = "T",
    .help = N_("The time after which the traffic and the shifts repeat"), .format = 2 },
  { "until", "Over Time", HW_FIELD_LENGTH, AT (until), { 1e-12, HW_LATEST, 0 }, N_("Follow until"), .placeholder = "T",
    .help = N_("The time up to which the queue is followed"), .format = 2 },
  { "clock", "Over Time", HW_FIELD_CLOCK, AT (traffic.clock), .placeholder = "[DAY] HH:MM",
    .help = N_("What the clock shows at the time 0, to label the time axis; the time unit must be ms, s, min or h"), .format = 3 },
  { "moment", "Over Time", HW_FIELD_REAL, AT (moment), { 0, HW_LATEST, 0 }, .placeholder = "T",
    .help = N_("The time of the cursor, whose bars the plot “moment” shows"), .format = 2 },

  { "mark", "Plots", HW_FIELD_MARK, AT (mark), { 0, HW_MAX_TIME, 0 }, .placeholder = "T|P%", .help = N_("The time or the percentile that time plots mark") },
  { NULL },
};

#define COLUMN(role) "Log", HW_FIELD_LINE, AT (log.columns[role]), { .most = 1000 }, .placeholder = "COLUMN", .format = (role) < HW_ROLE_WAIT ? 2 : 3

const HwField hw_log_fields[] = {
  { "file", "Log", HW_FIELD_LINE, AT (log.file), { .most = 20000 }, .format = 2 },
  { "arrival", COLUMN (HW_ROLE_ARRIVAL), .help = N_("When each customer came; DATE+CLOCK joins two columns") },
  { "gap", COLUMN (HW_ROLE_GAP), .help = N_("The time since the customer before, in place of the arrival") },
  { "service", COLUMN (HW_ROLE_SERVICE), .help = N_("How long each was served, without any wait") },
  { "start", COLUMN (HW_ROLE_START), .help = N_("When the service began, in place of its length") },
  { "end", COLUMN (HW_ROLE_END), .help = N_("When the service ended") },
  { "wait", COLUMN (HW_ROLE_WAIT), .help = N_("How long each waited, until being served or giving up") },
  { "count", COLUMN (HW_ROLE_COUNT), .help = N_("How many came, if each row is an interval; the arrival is then its start, and the service a mean") },
  { "served", COLUMN (HW_ROLE_SERVED), .help = N_("How many of those were served, which weighs the mean service") },
  { "running-total", "Log", HW_FIELD_CHOICE, AT (log.running_total), .placeholder = "yes|no", .choices = hw_answers,
    .help = N_("Whether the counts are totals since the start"), .format = 3 },
  { "where", "Log", HW_FIELD_CONDITIONS, AT (log.conditions), { .most = 10000 }, .placeholder = "COLUMN=VALUE",
    .help = N_("Use only such rows, or with != only the others; may be repeated"), .format = 3 },
  { "sheet", "Log", HW_FIELD_LINE, AT (log.sheet), { .most = 1000 }, .placeholder = "NAME",
    .help = N_("The sheet of a workbook, if not the first"), .format = 3 },
  { "zone", "Log", HW_FIELD_LINE, AT (log.zone), { .most = 100 }, .placeholder = "NAME",
    .help = N_("The time zone of times without an offset, such as Europe/Berlin"), .format = 3 },
  { "log-unit", "Log", HW_FIELD_CHOICE, AT (log.unit), .placeholder = "ns|us|ms|s|min|h|d", .choices = hw_log_units,
    .help = N_("The unit of plain numbers, if not what their heading says, or else seconds"), .format = 2 },
  { "date-order", "Log", HW_FIELD_CHOICE, AT (log.date_order), .placeholder = "dmy|mdy|ymd", .choices = hw_log_date_orders,
    .help = N_("The order of day, month and year, where the dates leave it open"), .format = 2 },
  { "decimal", "Log", HW_FIELD_CHOICE, AT (log.decimal), .placeholder = "point|comma", .choices = hw_log_decimals,
    .help = N_("The decimal mark, where the numbers leave it open"), .format = 2 },
  { "own-services", "Log", HW_FIELD_CHOICE, AT (log.own_services), .placeholder = "yes|no", .choices = hw_answers,
    .help = N_("Whether a fitted scenario is simulated with the log’s own service times, and not just their mean and CV"), .format = 3 },
  { "break", "Log", HW_FIELD_LENGTH, AT (log.closed_after), { 1e-9, HW_LATEST, 0 }, .placeholder = "T",
    .help = N_("Gaps longer than T seconds are closed time, and do not count"), .format = 2 },
  { NULL },
};

static const char *const view_names[] = { "density", "cdf", "tail", NULL };
static const char *const level_names[HW_MAX_LEVELS + 1] = { "normal", "high", "3", "4", "5", "6", "7", "8", NULL };
static const char *const pair_names[HW_MAX_LEVELS] = { "1", "2", "3", "4", "5", "6", "7", NULL };

const HwField hw_plot_fields[] = {
  { "plot", NULL, HW_FIELD_CHOICE, IN_PLOT (kind), .placeholder = "NAME", .choices = hw_plot_names,
    .help = N_("states, sojourn, waiting, rates, visit-normal, visit-high, cost-map, trade-off, sweep, over-time, traffic, moment, levels, servers, losses, in-time, replay, replay-sojourn, replay-waiting, replay-servers, chain or both") },
  { "view", NULL, HW_FIELD_CHOICE, IN_PLOT (view), .placeholder = "VIEW", .choices = view_names,
    .help = N_("density, cdf or tail") },
  { "log", NULL, HW_FIELD_FLAG, IN_PLOT (log), .help = N_("Use a logarithmic vertical axis") },
  { "side-by-side", NULL, HW_FIELD_FLAG, IN_PLOT (side_by_side), .help = N_("Draw the bars side by side") },
  { "arrivals", NULL, HW_FIELD_FLAG, IN_PLOT (arrivals), .help = N_("Add what arrivals find to the bars, which are a time average") },
  { "mm1", NULL, HW_FIELD_FLAG, IN_PLOT (mm1), .help = N_("Add M/M/1 curves for comparison") },
  { "given-wait", NULL, HW_FIELD_FLAG, IN_PLOT (given_wait), .help = N_("Show the wait of those who wait at all") },
  { "found", NULL, HW_FIELD_OPTIONAL, IN_PLOT (found), { 0, HW_MAX_BACKLOG, HW_NUMBER_WHOLE }, .placeholder = "N",
    .help = N_("Give the sojourn and wait of a customer who finds N present") },
  { "x-range", NULL, HW_FIELD_SPAN, IN_PLOT (x_range), AXIS, .placeholder = "A:B",
    .help = N_("The range of the horizontal axis; either end may be left out") },
  { "y-range", NULL, HW_FIELD_SPAN, IN_PLOT (y_range), AXIS, .placeholder = "A:B",
    .help = N_("The range of the vertical axis; either end may be left out") },
  { "measure", NULL, HW_FIELD_MEASURES, IN_PLOT (measure), .placeholder = "KEY",
    .help = N_("What a map, trade-off or sweep shows; a sweep takes several") },
  { "against", NULL, HW_FIELD_MEASURE, IN_PLOT (against), .placeholder = "KEY",
    .help = N_("The horizontal axis of a trade-off") },
  { "pair", NULL, HW_FIELD_CHOICE, IN_PLOT (pair), .placeholder = "N", .choices = pair_names,
    .help = N_("Which pair of thresholds a map or trade-off varies") },
  { "vary", NULL, HW_FIELD_VARY, IN_PLOT (vary), .placeholder = "NAME[=FROM:TO:STEP|=A,B,…]",
    .help = N_("The horizontal axis of a sweep; a second one gives a curve for each of its values") },
  { "state", NULL, HW_FIELD_OPTIONAL, IN_PLOT (state), { 0, HW_MAX_CAPACITY, HW_NUMBER_WHOLE }, .placeholder = "N",
    .help = N_("Give the balance equation of this state of the diagram"), .format = 3 },
  { "state-level", NULL, HW_FIELD_CHOICE, IN_PLOT (state_level), .placeholder = "LEVEL", .choices = level_names,
    .help = N_("The level of that state, where there are several"), .format = 3 },
  { "cut", NULL, HW_FIELD_OPTIONAL, IN_PLOT (cut), { 0, HW_MAX_CAPACITY, HW_NUMBER_WHOLE }, .placeholder = "N",
    .help = N_("Give the balance equation of the cut between N and N + 1"), .format = 3 },
  { "log-x", NULL, HW_FIELD_FLAG, IN_PLOT (log_x), .help = N_("Use a logarithmic horizontal axis"), .format = 3 },
  { "x-label", NULL, HW_FIELD_LABEL, IN_PLOT (x_label), { .most = 200 }, .placeholder = "TEXT",
    .help = N_("Your own title for the horizontal axis; it may have a formula such as $\\rho_n$"), .format = 3 },
  { "y-label", NULL, HW_FIELD_LABEL, IN_PLOT (y_label), { .most = 200 }, .placeholder = "TEXT",
    .help = N_("Your own title for the vertical axis"), .format = 3 },
  { "colors", NULL, HW_FIELD_COLORS, IN_PLOT (colors), { .most = 200 }, .placeholder = "SET|COLOUR,…",
    .help = N_("grey-safe, grey, black, or a list such as black,#c0392b,blue"), .format = 3 },
  { "point-markers", NULL, HW_FIELD_FLAG, IN_PLOT (point_markers), .help = N_("Give each line markers of its own shape"), .format = 3 },
  { "no-current", NULL, HW_FIELD_FLAG, IN_PLOT (no_current), .help = N_("Leave out the ring at the current setting"), .format = 3 },

  /* Last, because the option of this name is for all panels together. */
  { "legend", NULL, HW_FIELD_LEGEND, IN_PLOT (legend), { .most = 5000 }, .format = 3 },
  { NULL },
};
/* clang-format on */
