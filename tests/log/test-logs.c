/* Reading logs in every form, and fitting them. */

#include <math.h>

#include "log-support.h"
#include "scenario/hw-scenario-file.h"
#include "study/hw-fit-adopt.h"

#define N_CUSTOMERS 3000
#define LAMBDA (1 / 90.0)
#define SERVICE 60.0
#define CV 0.5

/* In milliseconds. */
typedef struct
{
  gint64 arrival, start, end;
} Visit;

static GArray *
simulate (guint32 seed, const HwTraffic *traffic, guint count)
{
  const HwModel model = { WORKLOAD (LAMBDA, CV),
                          { 2, { 1, 1 }, { { LAMBDA * SERVICE }, { 0.5 } }, 0 },
                          { { 10 }, { 5 }, TRUE } };
  g_autoptr (HwSimulator) simulator = hw_simulator_new (&model, seed);
  GArray *visits = g_array_new (FALSE, FALSE, sizeof (Visit));

  if (traffic != NULL)
    hw_simulator_disturb (simulator, traffic);
  while (visits->len < count)
    {
      const HwEvent event = hw_simulator_step (simulator);
      const double now = hw_simulator_state (simulator).time, arrival = now - event.sojourn;

      if (event.kind == HW_EVENT_DEPARTURE)
        g_array_append_vals (visits,
                             &(Visit){ llround (1000 * arrival),
                                       llround (1000 * (arrival + event.waiting)),
                                       llround (1000 * now) },
                             1);
    }
  return visits;
}

/* @format is that of GDateTime, in which # stands for the milliseconds. */
static void
append_time (GString *row, gint64 time, const char *format, int zone)
{
  const gint64 since = 1667599200 + time / 1000; /* from 22:00 on 4 November 2022 */
  g_autoptr (GDateTime) utc = g_date_time_new_from_unix_utc (since);
  g_autoptr (GTimeZone) offset = g_time_zone_new_offset (zone);
  g_autoptr (GDateTime) local = g_date_time_to_timezone (utc, offset);
  g_autofree char *text = g_date_time_format (local, format);

  for (const char *at = text; *at != '\0'; at++)
    if (*at == '#')
      g_string_append_printf (row, "%03d", (int) (time % 1000));
    else
      g_string_append_c (row, *at);
}

/* In a @form, {A…}, {B…} and {E…} are the arrival, the start and the end, and {Z…} is the arrival
 * in a zone that changes. {a…}, {g…} and {s…} are the arrival, the gap and the service as lengths;
 * {m} is the last in minutes. */
static void
append_row (GString *text, const char *form, const Visit *visit, gint64 gap, guint index)
{
  g_auto (GStrv) pieces = g_strsplit_set (form, "{}", -1);

  for (guint i = 0; pieces[i] != NULL; i++)
    {
      const char what = pieces[i][0];
      const gint64 length = what == 'a'   ? visit->arrival
                            : what == 'g' ? gap
                                          : visit->end - visit->start;

      if (i % 2 == 0)
        g_string_append (text, pieces[i]);
      else if (g_ascii_isupper (what))
        append_time (text,
                     what == 'B'   ? visit->start
                     : what == 'E' ? visit->end
                                   : visit->arrival,
                     pieces[i] + 1, what == 'Z' ? 1800 * (int) (index % 7) - 5400 : 0);
      else if (what == 'i')
        g_string_append_printf (text, "%u", index + 1);
      else if (what == 'm')
        g_string_append_printf (text, "%.7f", (double) length / 60000);
      else if (pieces[i][1] == ':')
        g_string_append_printf (text, "%d:%02d", (int) ((length + 500) / 60000),
                                (int) ((length + 500) / 1000 % 60));
      else
        g_string_append_printf (text, "%d%s%03d", (int) (length / 1000), pieces[i] + 1,
                                (int) (length % 1000));
    }
}

static GString *
write_log (const GArray *visits, const char *heading, const char *form, gboolean shuffles)
{
  GString *text = g_string_new (heading);
  const Visit *all = (const Visit *) (gconstpointer) visits->data;

  for (guint i = 0; i < visits->len; i++)
    {
      const guint k = shuffles ? i * 1009 % visits->len : i;

      append_row (text, form, &all[k], k > 0 ? all[k].arrival - all[k - 1].arrival : 5000, k);
    }
  return text;
}

static const struct
{
  const char *heading, *form, *options;
  const char *encoding;
  gboolean shuffles, is_coarse;
} forms[] = {
  { "arrival,service\n", "{a.},{s.}\n", "" },
  { "", "{a.},{s.}\n", "" },
  { "", "{i}\t{A%FT%T.#Z}\t{s.}\r", "" },
  { "Till 3\n\nExported;2022-11-09\n;;\nAnkunft;Dauer (s);Ort\r\n",
    "{A%d.%m.%Y %T,#};{s,};Köln\r\n\r\n", "", "WINDOWS-1252" },
  { "\xEF\xBB\xBF"
    "Ankunft\tBedienzeit\n",
    "{A%F %T.#}\t{s,}\n", "decimal=comma", "UTF-16LE" },
  { "arrival|service\n", "{a.}|{s.}\n", "", "UTF-16BE" },
  { "\"note\",\"Arrival\",\"Service\"\n", "\"a, \"\"b\"\"\nc\",\"{Z%FT%T.#%:z}\",\"{s,}\"\n",
    "decimal=comma", .shuffles = TRUE },
  { "arrival,service (min)\n", "{Z%Y%m%dT%H%M%S.#%z},{m}\n", "" },
  { "ts,service_ms\n", "{A%s.#},{s}\n", "" },
  { "timeStamp,elapsed,label,responseCode,Latency\n", "{A%s#},{s},x,200,0\n", "" },
  { "Time Stamp,elapsed,Label\n", "{A%s#},{s},x\n", "" },
  { "x,y\n", "{a},{s}\n", "arrival=1\nservice=Y\nlog-unit=ms" },
  { "arrival,service\nms,ms\n", "{a},{s}\n", "" },
  { "Date,Time,Service\n", "{A%m/%d/%Y},{A%I:%M:%S.# %p},{s.}\n", "date-order=mdy",
    .shuffles = TRUE },
  { "day,clock,from,to\n", "{A%y%m%d},{A%k:%M:%S},{B%T},{E%T}\n",
    "arrival=day+clock\nstart=from\nend=4\ndate-order=ymd", .is_coarse = TRUE },
  { "created,service\n", "{A%d/%m/%y %T},{s:}\n", "date-order=dmy", .is_coarse = TRUE },
  { "arrival,begin,end\n", "{A%I:%M:%S.#%P},{B%T.#},{E%T.#}\n", "" },
  { "arrival;start;end\n", "{Z%a, %d %b %Y %T.# %z};{B%b %d, %Y %T.#};{E%F %T.#}\n", "" },
  { "gap,service\n", "{g.},{s.} s\n", "" },
  { "interarrival (mm:ss),service\n", "{g:},{s:}\n", "", .is_coarse = TRUE },
};

static void
test_forms (void)
{
  g_autoptr (GArray) visits = simulate (3, NULL, N_CUSTOMERS);
  const Visit *all = (const Visit *) (gconstpointer) visits->data;

  for (gsize i = 0; i < G_N_ELEMENTS (forms); i++)
    {
      g_autoptr (GString) text =
          write_log (visits, forms[i].heading, forms[i].form, forms[i].shuffles);
      g_autoptr (GError) error = NULL;
      gsize size;
      g_autofree char *data =
          g_convert (text->str, -1, forms[i].encoding != NULL ? forms[i].encoding : "UTF-8",
                     "UTF-8", NULL, &size, NULL);
      g_autoptr (HwLog) log = read_bytes (data, (gssize) size, forms[i].options, &error);

      g_test_message ("%s", forms[i].form);
      g_assert_no_error (error);
      g_assert_cmpuint (log->n_skipped, ==, 0);
      g_assert_cmpuint (log->record.count, ==, N_CUSTOMERS);
      for (int k = 0; k < N_CUSTOMERS; k++)
        {
          assert_close (log->record.customers[k].arrival,
                        (double) (all[k].arrival - all[0].arrival) / 1000,
                        forms[i].is_coarse ? 1 + sqrt (k) : 1e-6, 0);
          assert_close (log->record.customers[k].service,
                        (double) (all[k].end - all[k].start) / 1000, forms[i].is_coarse ? 1 : 1e-5,
                        0);
        }

      const HwFit fit = hw_fit (log);
      g_autofree char *warnings = warnings_of (log);

      assert_close (fit.lambda.value, LAMBDA, 0, 0.05);
      assert_close (fit.arrival_cv.value, 1, 0, 0.05);
      assert_close (fit.service_mean.value, SERVICE, 0, 0.03);
      assert_close (fit.service_cv.value, CV, 0, 0.05);
      g_assert_true (warnings[0] == '\0' || strstr (forms[i].heading, "elapsed") != NULL);
    }
}

/* Each has two customers. */
static void
test_small_logs (void)
{
  static const struct
  {
    const char *text, *options;
    double gap, service; /* of the second */
  } cases[] = {
    { "arrival\n23:59:30\n0:00:00\n", "", 30, 0 },
    { "arrival\n0:00:10\n23:59:50\n", "", 20, 0 },
    { "arrival\n0:00:00\n0:01:05\n", "", 65, 0 },
    { "arrival\n11:59 AM\n12:01\xE2\x80\xAFPM\n", "", 120, 0 },
    { "arrival\n7:02\n7:05", "", 180, 0 },
    { "arrival (mm:ss)\n7:02\n7:05", "", 3, 0 },
    { "arrival\n11/04/2022 7:00\n11/04/2022 8:00\n", "", 3600, 0 },
    { "arrival\n12/04/2022 7:00\n13/04/2022 7:00\n", "", 86400, 0 },
    { "arrival\n04/12/2022 7:00\n04/13/2022 7:00\n", "", 86400, 0 },
    { "arrival\n01.02.2022 7:00\n02.02.2022 7:00\n", "", 86400, 0 },
    { "arrival\n2024-02-28 23:00\n2024-03-01\n", "", 90000, 0 },
    { "date,time\n990228,7:00:00\n990301,7:00:00\n", "", 86400, 0 },
    { "date\n45000.5\n45001.25\n", "", 64800, 0 },
    { "t\n[16/Nov/2023:18:17:03 +0100]\n[16/Nov/2023:18:17:03 +0000]\n", "", 3600, 0 },
    { "service\n12,5\n13,25\n", "", 0, 13.25 },
    { "service\n1:05\n1:02:03\n", "", 0, 3723 },
    { "service (h:mm)\n1:05\n1:02\n", "", 0, 3720 },
    { "service\n350ms\n1m 30s\n", "", 0, 90 },
    { "service\n1e-3\n1.5E+2\n", "", 0, 150 },
    { "id;service\n7;12,5\n9;1.234\n", "", 0, 1234 },
    { "id;service\n7;12,5\n9;1.234,5\n", "", 0, 1234.5 },
    { "id,service\n7,950\n9,\"1,234\"\n", "decimal=point", 0, 1234 },
    { "id,service\n7,950\n9,1.234\n", "", 0, 1.234 },
    { "start,end\n23:50:00,23:55:00\n23:59:00,0:00:00\n", "", 540, 60 },
    { "note,service\n\"5 inch,4\nsaid \"no\",7\n", "", 0, 7 },
    { "gap,service\n,1\n4,2\n", "", 4, 2 },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_test_message ("%s", cases[i].text);

      g_autoptr (HwLog) log = read_text (cases[i].text, cases[i].options);

      g_assert_cmpuint (log->record.count, ==, 2);
      assert_exact (log->record.customers[1].arrival, cases[i].gap);
      assert_exact (log->record.has_services ? log->record.customers[1].service : 0,
                    cases[i].service);
    }
}

static void
test_faults (void)
{
  g_autoptr (HwLog) log = read_text ("note,arrival,start,end\n\"two\nlines\",7:00:00,7:00:01,7:00:"
                                     "31\n\n,NA,7:01:00,7:02:00\n,7:03:00,0:00:00,0:00:00\n"
                                     ",7:04:00,7:05:00,7:04:30\n,soon,7:05:00,7:06:00\n,7:05:00,7:"
                                     "06:00\n,0:00:00,7:06:00,7:07:00\n,7:06:00,7:07:00,7:08:00,9\n"
                                     ",7:07:00,7:08:00,7:09:00\n",
                                     "");
  static const struct
  {
    guint line;
    const char *cause;
  } faults[] = { { 5, "“NA” in “arrival” stands for a missing" },
                 { 7, "“7:04:30” in “end” is before the start" },
                 { 8, "“soon”" },
                 { 10, "“0:00:00” in “arrival” stands for" },
                 { 11, "it has 5 cells" } };
  g_autofree char *warnings = warnings_of (log);

  g_assert_cmpuint (log->record.count, ==, 4);
  g_assert_cmpuint (log->record.n_unserved, ==, 2);
  g_assert_cmpuint (log->n_skipped, ==, 5);
  for (guint i = 0; i < HW_N_FAULTS_NAMED; i++)
    {
      g_assert_cmpuint (log->faults[i].line, ==, faults[i].line);
      assert_contains (log->faults[i].cause, faults[i].cause);
    }
  assert_contains (warnings, "cannot be used: 5 (line 5:");
}

static void
test_refusals (void)
{
  static const char *const cases[][3] = {
    { "", "", "empty" },
    { "arrival,service\n", "", "no rows" },
    { "arrival\n01/02/2022 7:00\n02/02/2022 7:00\n", "", "--date-order" },
    { "id\tservice\n7\t950\n9\t1,234\n", "", "--decimal" },
    { "id;service\n7;950\n9;1.234\n", "", "--decimal" },
    { "5\n2\n7\n3\n6\n1\n", "", "--gap" },
    { "a,b\n2022-01-01 7:00,2022-01-01 8:00\n", "", "“a” or “b”: choose a column (--arrival)" },
    { "a,b\n1,2\n", "arrival=c", "no column “c”; the log has “a”, “b”" },
    { "a,b\n1,2\n", "arrival=a\ngap=b", "not both" },
    { "a,b\n1,2\n", "start=a", "--end" },
    { "service\n-1\n-2\n", "", "line 2: “-1” in “service” is negative" },
    { "arrival\n2023-02-30 7:00\n", "", "no day" },
  };
  g_autofree char *line = g_strnfill (HW_MAX_LINE, '1');

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    assert_refused (cases[i][0], -1, cases[i][1], cases[i][2]);
  assert_refused ("PK\3\4\0\0\b\0", 8, "", "damaged");
  assert_refused ("\x7F"
                  "ELF\0\0\b\0",
                  8, "", "not a text file");
  assert_refused (line, -1, "", "line 1 has 1 MB");
}

/* Only the last row, megabytes on, tells that the month comes first. */
static void
test_late_evidence (void)
{
  g_autoptr (GString) text = g_string_new ("arrival\n");

  for (int i = 0; i < 300000; i++)
    g_string_append_printf (text, "01/%02d/2022 7:00:00\n", 1 + i / 30000);
  g_string_append (text, "01/13/2022 7:00:00\n");

  g_autoptr (HwLog) log = read_text (text->str, "");

  g_assert_cmpuint (log->record.count, ==, 300001);
  assert_exact (hw_record_end (&log->record), 12 * 86400);
}

static HwLog *
simulate_log (guint32 seed, const HwTraffic *traffic, guint count, const char *form,
              const char *options)
{
  g_autoptr (GArray) visits = simulate (seed, traffic, count);
  g_autoptr (GString) text = write_log (visits, "arrival,service\n", form, FALSE);

  return read_text (text->str, options);
}

static void
test_intervals (void)
{
  int held[4] = { 0 }, n_warned = 0;

  for (guint32 seed = 0; seed < 200; seed++)
    {
      g_autoptr (HwLog) log = simulate_log (seed, NULL, 1000, "{a.},{s.}\n", "");
      g_autofree char *warnings = warnings_of (log);
      const HwFit fit = hw_fit (log);
      const HwReading found[] = { fit.lambda, fit.arrival_cv, fit.service_mean, fit.service_cv };
      const double truths[] = { LAMBDA, 1, SERVICE, CV };

      for (int i = 0; i < 4; i++)
        held[i] += fabs (found[i].value - truths[i]) <= found[i].error;
      n_warned += warnings[0] != '\0';
    }
  g_test_message ("held %d %d %d %d, warned %d", held[0], held[1], held[2], held[3], n_warned);
  for (int i = 0; i < 4; i++)
    g_assert_true (held[i] >= 180 && held[i] <= 198);
  g_assert_cmpint (n_warned, <=, 4);
}

static void
test_honesty (void)
{
  const HwTraffic rush = { .n_steps = 2, { { 90000, 3 }, { 120000, 1 } } },
                  nights = { .period = 86400, 1, { { 30000, 0 } } };
  g_autoptr (HwLog) drifting = simulate_log (1, &rush, N_CUSTOMERS, "{a.},{s.}\n", ""),
                    paired = simulate_log (1, NULL, N_CUSTOMERS, "{a.},{s.}\n{a.},{s.}\n", "");
  g_autoptr (HwLog) open = simulate_log (1, &nights, N_CUSTOMERS / 6, "{a.},{s.}\n", ""),
                    closed = simulate_log (1, &nights, N_CUSTOMERS, "{a.},{s.}\n", "break=3600");
  g_autoptr (HwLog) loaded = read_text ("time,response time\n1,2\n2,3\n", "");
  g_autofree char *drift = warnings_of (drifting), *bursts = warnings_of (paired),
                  *gaps = warnings_of (open), *none = warnings_of (closed),
                  *waits = warnings_of (loaded);
  const HwFit fit = hw_fit (drifting);

  g_assert_cmpint (fit.n_steps, ==, 3);
  assert_close (fit.steps[1].time, 90000, 3000, 0);
  assert_close (fit.steps[2].time, 120000, 3000, 0);
  assert_close (fit.steps[1].factor * fit.lambda.value, 3 * LAMBDA, 0, 0.1);
  assert_contains (drift, "drifts");
  g_assert_null (strstr (drift, "burstier"));

  assert_contains (bursts, "burstier than Poisson");
  g_assert_cmpint (hw_fit (paired).n_steps, ==, 1);
  assert_contains (gaps, "--break");
  g_assert_cmpstr (none, ==, "");
  assert_close (hw_fit (closed).lambda.value, LAMBDA, 0, 0.05);
  assert_contains (waits, "not a service time");
}

/* Whatever the log and the scenario were, the result is valid, and can be saved. */
static void
test_adoption (void)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (5);

  for (int round = 0; round < 300; round++)
    {
      const double gap = pow (10, g_rand_double_range (random, -4, 4)),
                   service = gap * pow (10, g_rand_double_range (random, -3, 3.5));
      g_autofree char *text =
          g_strdup_printf ("arrival,service\n0,%e\n%e,%e\n", service / 2, gap, 1.5 * service);
      g_autoptr (HwLog) log =
          read_text (text, (const char *[]){ "", "arrival=none", "service=none" }[round % 3]);
      g_autoptr (HwScenario) scenario = random_scenario (random, 4);
      g_auto (HwLogSource) source = { NULL };
      const HwFit fit = hw_fit (log);

      hw_log_source_init (&source);
      hw_log_source_locate (&source, "/logs/a b.csv", NULL);

      g_autofree char *notes = hw_fit_adopt (scenario, &fit, log, &source);
      g_autoptr (HwAssignments) saved = hw_scenario_to_assignments (scenario);
      g_autoptr (GError) error = NULL;
      g_autoptr (HwScenario) again = hw_assignments_build (saved, &error);

      note_model (&scenario->model);
      g_assert_no_error (error);
      g_assert_true (hw_scenario_equal (scenario, again));
      g_assert_cmpstr (again->log.file, ==, log->record.has_arrivals ? "/logs/a b.csv" : "");
      if (log->record.has_arrivals)
        assert_close (again->model.workload.lambda, 1 / gap, 0, 1e-5);
      if (log->record.has_services && strstr (notes, "outside") == NULL)
        assert_close (hw_model_mu (&again->model, 0), 1 / service, 0, 1e-5);
    }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/logs/forms", test_forms);
  g_test_add_func ("/logs/small", test_small_logs);
  g_test_add_func ("/logs/faults", test_faults);
  g_test_add_func ("/logs/refusals", test_refusals);
  g_test_add_func ("/logs/late-evidence", test_late_evidence);
  g_test_add_func ("/logs/intervals", test_intervals);
  g_test_add_func ("/logs/honesty", test_honesty);
  g_test_add_func ("/logs/adoption", test_adoption);
  return g_test_run ();
}
