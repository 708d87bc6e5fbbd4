/* Every kind of plot, declared once: ROW (KIND, builder, name, the other members of HwPlotInfo).
 *
 * Scenario files need the names before there is anything that draws, so the table is a macro. This
 * folder makes HwPlotKind and HwPlotInfo of it, and plot/hw-plot.c takes the builders. */

#pragma once

/* clang-format off */
#define HW_TIME_OPTIONS (HW_OPTION_VIEW | HW_OPTION_LOG | HW_OPTION_LOG_X)

#define HW_STAY_ROW(at) \
  /* Translators: %s is "Normal rate", "High rate" or "Level 3". */ \
  N_("%s: length of a stay"), HW_PLOT_PAGE_EXPLORE, HW_TIME_OPTIONS, HW_TIMING_STAY, "t", at

#define HW_PLOT_TABLE(ROW) \
  ROW (STATES, hw_plot_states, "states", N_("Number in the system"), HW_PLOT_PAGE_EXPLORE, \
       HW_OPTION_LOG | HW_OPTION_SIDE_BY_SIDE | HW_OPTION_MM1 | HW_OPTION_ARRIVALS) \
  ROW (SOJOURN, hw_plot_times, "sojourn", N_("Sojourn time"), HW_PLOT_PAGE_EXPLORE, \
       HW_TIME_OPTIONS | HW_OPTION_MM1 | HW_OPTION_FOUND, HW_TIMING_SOJOURN, "S") \
  ROW (WAITING, hw_plot_times, "waiting", N_("Waiting time"), HW_PLOT_PAGE_EXPLORE, \
       HW_TIME_OPTIONS | HW_OPTION_MM1 | HW_OPTION_GIVEN_WAIT | HW_OPTION_FOUND, \
       HW_TIMING_WAITING, "W") \
  ROW (RATES, hw_plot_rates, "rates", N_("Hysteresis loop"), HW_PLOT_PAGE_EXPLORE) \
  ROW (STAY_NORMAL, hw_plot_times, "visit-normal", HW_STAY_ROW (0)) \
  ROW (STAY_HIGH, hw_plot_times, "visit-high", HW_STAY_ROW (1)) \
  ROW (STAY_3, hw_plot_times, "visit-3", HW_STAY_ROW (2)) \
  ROW (STAY_4, hw_plot_times, "visit-4", HW_STAY_ROW (3)) \
  ROW (STAY_5, hw_plot_times, "visit-5", HW_STAY_ROW (4)) \
  ROW (STAY_6, hw_plot_times, "visit-6", HW_STAY_ROW (5)) \
  ROW (STAY_7, hw_plot_times, "visit-7", HW_STAY_ROW (6)) \
  ROW (STAY_8, hw_plot_times, "visit-8", HW_STAY_ROW (7)) \
  ROW (MAP, hw_plot_map, "cost-map", N_("Map of all thresholds"), HW_PLOT_PAGE_OPTIMIZE, \
       HW_OPTION_MEASURE | HW_OPTION_PAIR | HW_OPTION_CURRENT) \
  ROW (TRADE_OFF, hw_plot_trade_off, "trade-off", N_("Trade-off"), HW_PLOT_PAGE_OPTIMIZE, \
       HW_OPTION_LOG | HW_OPTION_MEASURE | HW_OPTION_AGAINST | HW_OPTION_PAIR | HW_OPTION_LOG_X | HW_OPTION_CURRENT) \
  ROW (SWEEP, hw_plot_sweep, "sweep", N_("Sweep"), HW_PLOT_PAGE_OPTIMIZE, \
       HW_OPTION_LOG | HW_OPTION_MEASURE | HW_OPTION_VARY | HW_OPTION_LOG_X | HW_OPTION_CURRENT) \
  ROW (COURSE, hw_plot_course, "over-time", N_("Number over time"), HW_PLOT_PAGE_OVER_TIME) \
  ROW (TRAFFIC, hw_plot_traffic, "traffic", N_("Traffic"), HW_PLOT_PAGE_OVER_TIME) \
  ROW (MOMENT, hw_plot_moment, "moment", N_("At the cursor"), HW_PLOT_PAGE_OVER_TIME) \
  ROW (LEVELS, hw_plot_service, "levels", N_("Chance of each level"), HW_PLOT_PAGE_OVER_TIME) \
  ROW (SERVERS, hw_plot_service, "servers", N_("Servers at work"), HW_PLOT_PAGE_OVER_TIME) \
  ROW (LOSSES, hw_plot_service, "losses", N_("Turned away so far"), HW_PLOT_PAGE_OVER_TIME) \
  ROW (REPLAY, hw_plot_replay, "replay", N_("Number in the replay"), HW_PLOT_PAGE_REPLAY) \
  ROW (REPLAYED, hw_plot_replayed, "replay-sojourn", N_("Replayed sojourns"), HW_PLOT_PAGE_REPLAY, \
       HW_OPTION_VIEW) \
  ROW (IN_TIME, hw_plot_in_time, "in-time", N_("Share in time"), HW_PLOT_PAGE_OVER_TIME) \
  ROW (REPLAYED_WAIT, hw_plot_replayed, "replay-waiting", N_("Replayed waits"), HW_PLOT_PAGE_REPLAY, \
       HW_OPTION_VIEW) \
  ROW (REPLAYED_SERVERS, hw_plot_replayed_servers, "replay-servers", N_("Servers in the replay"), HW_PLOT_PAGE_REPLAY) \
  ROW (CHAIN, hw_plot_chain, "chain", N_("State diagram"), HW_PLOT_PAGE_EXPLORE, HW_OPTION_BALANCE)
/* clang-format on */
