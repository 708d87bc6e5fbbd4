#include "log/columns/hw-log-dialect.h"

#include <glib/gi18n.h>

#include "base/hw-text.h"

#define ONE_ROW_EACH [HW_ROLE_WAIT] = HW_NO_COLUMN, [HW_ROLE_COUNT] = HW_NO_COLUMN

/* The first that suits is taken. */
static const HwLogDialect dialects[] = {
  { "k6",
    { "metric_name", "timestamp", "metric_value" },
    { [HW_ROLE_ARRIVAL] = "timestamp", [HW_ROLE_SERVICE] = "metric_value", ONE_ROW_EACH },
    "metric_name=http_req_duration",
    1e-3,
    TRUE },
  { "k6",
    { "type", "metric", "data.time", "data.value" },
    { [HW_ROLE_ARRIVAL] = "data.time", [HW_ROLE_SERVICE] = "data.value", ONE_ROW_EACH },
    "type=Point\nmetric=http_req_duration",
    1e-3,
    TRUE },
  { "JMeter", { "timeStamp", "elapsed" }, { ONE_ROW_EACH }, NULL, 1e-3, TRUE },
  { "Locust",
    { "Timestamp", "Name", "Total Request Count", "Total Average Response Time" },
    { [HW_ROLE_ARRIVAL] = "Timestamp",
      [HW_ROLE_SERVICE] = "Total Average Response Time",
      [HW_ROLE_COUNT] = "Total Request Count" },
    "Name=Aggregated",
    1e-3,
    TRUE,
    TRUE },
  { "Locust",
    { "Request Count", "Average Response Time", "Requests/s" },
    .objection = N_ ("this is Locust’s summary, which has no times; use the file that ends in "
                     "_stats_history.csv") },
  { "JMeter",
    { "# Samples", "Throughput" },
    .objection = N_ ("this is a JMeter report, which has no times; use the file of results, with a "
                     "row for each sample") },
  { "Traefik",
    { "StartUTC", "Duration" },
    { [HW_ROLE_ARRIVAL] = "StartUTC", [HW_ROLE_SERVICE] = "Duration", ONE_ROW_EACH },
    NULL,
    1e-9,
    TRUE },
  { "Vegeta", { "attack", "seq", "timestamp", "latency" }, { ONE_ROW_EACH }, NULL, 1e-9, TRUE },
  { "Slurm",
    { "JobID", "Submit", "Start", "End" },
    { [HW_ROLE_COUNT] = HW_NO_COLUMN },
    "JobID!=*.*" },
  { "SWF",
    { "submit time", "run time", "preceding job" },
    { [HW_ROLE_ARRIVAL] = "submit time", [HW_ROLE_SERVICE] = "run time", ONE_ROW_EACH },
    NULL,
    1 },
  { NULL },
};

static gboolean
has_heading (const char *const *headings, const char *wanted)
{
  while (*headings != NULL && !hw_name_equal (*headings, wanted))
    headings++;
  return *headings != NULL;
}

static gboolean
suits (const HwLogDialect *dialect, const char *const *headings)
{
  for (gsize i = 0; i < G_N_ELEMENTS (dialect->marks) && dialect->marks[i] != NULL; i++)
    if (!has_heading (headings, dialect->marks[i]))
      return FALSE;
  return TRUE;
}

const HwLogDialect *
hw_log_dialect_find (const char *const *headings)
{
  const HwLogDialect *dialect = dialects;

  while (!suits (dialect, headings))
    dialect++;
  return dialect;
}
