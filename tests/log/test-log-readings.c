/* What is made of the cells and columns of a log: the right numbers, or a question. */

#include <math.h>

#include "log-support.h"
#include "study/hw-log-text.h"

#define NONE NAN
#define HOUR 3600
#define DAY 86400

typedef struct
{
  const char *text, *options;
  double arrivals, span, service;
  const char *warning; /* a part of one; nullable */
} Reading;

static void
assert_readings (const Reading *cases, gsize count)
{
  for (const Reading *at = cases; at < cases + count; at++)
    {
      g_test_message ("%s", at->text);

      g_autoptr (HwLog) log = read_text (at->text, at->options);
      g_autofree char *warnings = warnings_of (log);
      const HwFit fit = hw_fit (log);

      g_assert_cmpuint (log->n_skipped, ==, 0);
      assert_exact (fit.arrivals, at->arrivals);
      assert_close (isnan (fit.span) ? -1 : fit.span, isnan (at->span) ? -1 : at->span, 1e-4, 0);
      assert_close (isnan (fit.service_mean.value) ? -1 : fit.service_mean.value,
                    isnan (at->service) ? -1 : at->service, 0, 1e-6);
      if (at->warning != NULL)
        assert_contains (warnings, at->warning);
    }
}

/* The files in the shapes of public ones, and their readings as worked out elsewhere. */
static void
test_samples (void)
{
  g_autofree char *table = read_source ("tests/data/logs/expected.csv");
  g_auto (GStrv) lines = g_strsplit (g_strstrip (table), "\n", -1);

  g_assert_cmpuint (g_strv_length (lines), ==, 13);
  for (char **line = lines + 1; *line != NULL; line++)
    {
      g_auto (GStrv) cells = g_strsplit (*line, ",", -1);
      g_autofree char *name = g_build_filename ("tests/data/logs", cells[0], NULL),
                      *path = source_path (name);
      g_autoptr (GError) error = NULL;
      g_auto (HwLogSource) source = { NULL };

      hw_log_source_init (&source);
      hw_log_source_locate (&source, path, NULL);

      g_autoptr (HwLog) log = hw_log_read (&source, NULL, &error);

      g_test_message ("%s", cells[0]);
      g_assert_no_error (error);

      const HwFit fit = hw_fit (log);

      assert_exact (fit.arrivals, g_ascii_strtod (cells[1], NULL));
      assert_close (fmax (0, fit.lambda.value), g_ascii_strtod (cells[2], NULL), 0, 1e-8);
      assert_close (fmax (0, fit.service_mean.value), g_ascii_strtod (cells[3], NULL), 0, 1e-8);
    }
}

/* Two times, and the seconds between them. Each is tried under a heading that says nothing. */
static void
test_times (void)
{
  static const struct
  {
    const char *first, *second;
    double seconds;
    const char *options;
  } cases[] = {
    { "Dec 21 09:00:00", "Dec 21 10:00:07", HOUR + 7 },
    { "Dec 31 23:59:50", "Jan  1 00:00:10", 20 },
    { "Feb 28 12:00:00", "Mar  1 12:00:00", DAY },
    { "Feb 28 12:00:00", "Feb 29 12:00:01", DAY + 1 },
    { "Mon Dec 21 09:00:00 CET 2026", "Tue Dec 22 09:00:01 CET 2026", DAY + 1 },
    { "Mon Dec 21 09:00:00 AM UTC 2026", "Mon Dec 21 01:00:00 PM UTC 2026", 4 * HOUR },
    { "Mon 21 Dec 2026 09:00:00 AM EST", "Mon 21 Dec 2026 09:01:00 AM EST", 60 },
    { "Mon 21 Dec 09:00:00 GMT 2026", "Mon 21 Dec 09:00:09 GMT 2026", 9 },
    { "[Mon Dec 21 09:00:00.250 2026]", "[Mon Dec 21 09:00:01.000 2026]", 0.75 },
    { "Mon Dec 21 2026 09:00:00 GMT+0100 (Central European Standard Time)",
      "Mon Dec 21 2026 09:00:00 GMT+0000 (GMT)", HOUR },
    { "\"Dec 21, 2026 @ 09:00:00.865\"", "\"Dec 21, 2026 @ 09:00:02.000\"", 1.135 },
    { "Dec 21, 2026 @ 09:00:00.865", "Dec 22, 2026 @ 09:00:00.865", DAY },
    { "46377.375", "46377.5", 3 * HOUR },
    { "46377.3750115741", "46800.375", 423 * DAY - 1 },
    { "46377.375", "46379.5", 2.125, "log-unit=s" },
    { "46377.375", "49000.125", 2622.75 },
    { "20261221090000", "20261221100000", HOUR },
    { "202612312359", "202701010001", 120 },
    { "20261221090059500", "20261221090100250", 0.75 },
    { "2026122123", "2026122201", 2 * HOUR },
    { "639334404000000000", "639334404075000000", 7.5 },
    { "134423172000000000", "134423172600000000", 60 },
    { "1797843600000000000", "1797843602000000000", 2 },
    { "2026-11-01 01:59:00 EDT", "2026-11-01 01:01:00 EST", 120 },
    { "2026-03-29 01:59:00 CET", "2026-03-29 03:01:00 CEST", 120 },
    { "2026-12-21 09:00:00 WIB", "2026-12-21 09:02:00 WIB", 120 },
    { "2026-10-25 01:59:00 IDT", "2026-10-25 01:01:00 IST", 120, "zone=Asia/Jerusalem" },
    { "2026-03-29T01:59:00+01:00[Europe/Berlin]", "2026-03-29T03:01:00+02:00[Europe/Berlin]", 120 },
    { "2026-03-29 01:59:00", "2026-03-29 03:01:00", 120, "zone=Europe/Berlin" },
    { "2026-10-25 02:59:00", "2026-10-25 02:01:00", 120, "zone=Europe/Berlin" },
    { "2026-10-25 01:00:00", "2026-10-25 04:00:00", 4 * HOUR, "zone=Europe/Berlin" },
    { "2026-10-25T01:00:00Z", "2026-10-25T04:00:00Z", 3 * HOUR, "zone=Europe/Berlin" },
    { "2026-03-17 04:30-05:00", "2026-03-17 06:00-05:00", 1.5 * HOUR },
    { "1.5", "2", DAY / 2.0, "log-unit=d" },
    { "1500", "4000", 0.0025, "log-unit=us" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autofree char *text = g_strdup_printf ("x\n%s\n%s\n", cases[i].first, cases[i].second);

      assert_readings (&(Reading){ text, cases[i].options != NULL ? cases[i].options : "", 2,
                                   cases[i].seconds, NONE },
                       1);
    }
}

static void
test_lengths (void)
{
  static const struct
  {
    const char *text;
    double seconds;
  } cases[] = {
    { "P0DT0H0M7.5S", 7.5 },
    { "P1DT2H", DAY + 2 * HOUR },
    { "PT1M", 60 },
    { "0 days 00:00:07.5", 7.5 },
    { "2 days 01:00:00", 2 * DAY + HOUR },
    { "1 day, 0:00:07", DAY + 7 },
    { "1-02:03:04", DAY + 7384 },
    { "1.02:03:04.5", DAY + 7384.5 },
    { "1h2m3.5s", 3723.5 },
    { "250µs", 2.5e-4 },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autofree char *text = g_strdup_printf ("id\tservice\n7\t%s\n", cases[i].text);

      assert_readings (&(Reading){ text, "", 0, NONE, cases[i].seconds }, 1);
    }
  assert_refused ("id\tservice\n7\tP1M\n", -1, "service=service", "cannot be read");
}

static void
test_counts (void)
{
  static const Reading cases[] = {
    { "Interval,Calls\n09:00-09:30,10\n09:30-10:00,30\n", "", 40, HOUR, NONE },
    { "Interval,Calls\n09:00 – 09:29,10\n09:30 – 09:59,30\n", "", 40, HOUR, NONE },
    { "Interval,Calls\n11:30-12:00 PM,1\n12:00-12:30 PM,3\n12:30-1:00 PM,2\n1:00-1:30 PM,2\n", "",
      8, 2 * HOUR, NONE },
    { "Interval,Calls\n23:00-23:30,1\n23:30-00:00,3\n00:00-00:30,2\n", "", 6, 1.5 * HOUR, NONE },
    { "Interval,Calls\n09:00-09:30,10\n", "", 10, HOUR / 2.0, NONE },
    { "Zeitraum;Anrufe\n2026-03-17 08:00-09:00;7\n2026-03-17 09:00-10:00;9\n", "", 16, 2 * HOUR,
      NONE },
    { "time,requests\n00:00,5\n01:00,0\n02:00,9\n", "", 14, 3 * HOUR, NONE },
    { "hour,arrivals\n9,5\n10,12\n11,7\n", "", 24, 3 * HOUR, NONE },
    { "Date,Hour,Visits\n2026-03-17,9,5\n2026-03-17,10,12\n2026-03-17,11,7\n2026-03-17,12,7\n2026-"
      "03-17,13,1\n2026-03-18,9,4\n",
      "", 36, 6 * HOUR, NONE, "closed time" },
    { "date,orders\n2026-03-17,50\n2026-03-18,70\n", "", 120, 2 * DAY, NONE },
    { "date,orders\n20260317,50\n20260318,70\n", "", 120, 2 * DAY, NONE },
    { "ts,y\n1773738120,4\n1773738060,9\n1773738000,2\n", "", 15, 180, NONE, "evenly spaced" },
    { "time,value\n9:00,1.46E+02\n9:01,8.7E+01\n9:02,1.1E+02\n", "", 343, 180, NONE },
    { "minute,count\n2026-03-17 09:00,3\n2026-03-17 09:01,1\n2026-03-17 09:04,2\n", "", 6, 180,
      NONE, "--break" },
    { "minute,count\n2026-03-17 09:00,3\n2026-03-17 09:01,1\n2026-03-17 09:04,2\n", "break=600", 6,
      300, NONE },
    { "Start,End,Offered,Handled,Abandoned,AHT\n9:00,9:15,12,10,2,3:00\n9:15,9:30,31,30,1,2:00\n9:"
      "30,9:45,1,0,1,\n",
      "", 44, 2700, 135 },
    { "Time,Calls,Avg Talk Time,Avg Handle Time\n9:00,10,50,100\n9:30,30,50,200\n10:00,0,0,0\n", "",
      40, 1.5 * HOUR, 175 },
    { "Time,Total Calls,Total Talk Time\n9:00,10,1000\n9:30,30,2000\n10:00,10,2000\n", "", 50,
      1.5 * HOUR, 100 },
    { "Time,Queue,Calls\n9:00,A,1\n9:00,B,2\n9:30,A,4\n9:30,B,8\n10:00,A,16\n10:00,B,32\n", "", 63,
      1.5 * HOUR, NONE },
    { "Time,Queue,Calls\n9:00,A,1\n9:00,B,2\n9:30,A,4\n9:30,B,8\n10:00,A,16\n10:00,B,32\n",
      "where=queue=b", 42, 1.5 * HOUR, NONE },
    { "t,load\n0,1.5\n10,2.25\n20,0.25\n", "count=load\nlog-unit=min", 4, 1800, NONE },
    { "time,n\n9:00,100\n9:01,105\n9:02,2\n9:03,6\n", "running-total=yes", 11, 180, NONE },

    { "Interval,Calls Answered,Calls Abandoned,AHT\n9:00,9,1,100\n9:30,27,,200\n10:00,0,3,0\n", "",
      40, 1.5 * HOUR, 175 },
    { "Time,Queue,Calls\n9:00,Total,3\n9:00,A,1\n9:00,B,2\n9:30,A,4\n9:30,B,8\n9:30,Total,12\n10:"
      "00,Total,5\n",
      "", 20, 1.5 * HOUR, NONE },
    { "Time,Calls,HandleTime\n9:00,10,2100\n9:30,30,5900\n10:00,20,4000\n10:30,40,8100\n11:00,5,"
      "900\n11:30,15,3000\n",
      "", 120, 3 * HOUR, 200, "sums" },
    { "Time,Calls,HandleTime\n9:00,10,200\n9:30,30,210\n10:00,20,200\n10:30,40,200\n11:00,5,"
      "200\n11:30,15,180\n",
      "", 120, 3 * HOUR, 200 },
    { "Date,Time,Calls\n2026-03-17,9:00,1\n,9:30,2\n,10:00,1\n,10:30,1\n2026-03-18,9:00,4\n,9:30,"
      "8\n",
      "", 17, 3 * HOUR, NONE },
    { "starttime,callsoffered\n900,1\n930,2\n1000,1\n1030,2\n1100,1\n1130,2\n1200,1\n1230,2\n1300,"
      "1\n1330,2\n1400,1\n1430,2\n",
      "", 18, 6 * HOUR, NONE },
    { "time,calls\n7:00,0\n8:00,0\n9:00,90\n10:00,0\n11:00,80\n", "", 170, 5 * HOUR, NONE,
      "--break" },
    { "time,calls\n7:00,0\n8:00,0\n9:00,90\n10:00,0\n11:00,80\n", "break=3600", 170, 3 * HOUR,
      NONE },
    { "time,value\n9:00,1.5\n9:01,2.5\n9:02,2\n", "count=value", 6, 180, NONE, "look like a rate" },

    /* These are single arrivals. */
    { "time,customers,service\n9:00,2,300\n9:04,1,200\n9:05,3,400\n9:12,1,100\n", "", 4, 720, 250,
      "may be intervals" },
    { "time,load\n9:00,19.8 req/s\n9:01,20 req/s\n9:02,21 req/s\n", "", 3, 120, NONE,
      "may be intervals" },
    { "arrival,service\n0,4\n10,5\n20,3\n30,4\n", "", 4, 30, 4, "may be intervals" },
    { "timestamp,value\n9:00,4\n9:05,5\n9:10,3\n", "count=none", 3, 600, NONE },
    { "time,count\n9:00:03,4\n9:05:11,5\n9:06:40,3\n", "", 3, 397, NONE, "may be intervals" },
  };

  assert_readings (cases, G_N_ELEMENTS (cases));
}

static void
test_columns (void)
{
  static const Reading cases[] = {
    { "submitted,exec_time_seconds\n3,10\n4,20\n9,60\n", "", 3, 6, 30 },
    { "created,turnaround_time,execution_time\n3,90,10\n4,80,20\n9,70,60\n", "", 3, 6, 30 },
    { "ARRIVAL,TALKDURATION\n3,10\n4,20\n9,60\n", "", 3, 6, 30 },
    { "run,arrival,duration\n1,3,10\n1,4,20\n2,9,60\n", "", 3, 6, 30 },
    { "PayTime,ServTime\n9:08:40,10\n9:28:02,20\n", "", 0, NONE, 15 },
    { "CallTime,ServTime\n9:08:40,10\n9:28:02,20\n", "", 2, 1162, 15 },
    { "time,request_time\n9:00:00,0.5\n9:00:07,0.1\n9:00:08,0.3\n", "", 3, 8, 0.3,
      "response time" },
    { "Date,Time,Duration\n46098,0.375,0.000694444444\n46099,0.376446759,0.002083333333\n", "", 2,
      DAY + 125, 120 },
    { "Date,Time\n46098,9:00:00\n46099,9:00:30\n", "", 2, DAY + 30, NONE },
    { "kind,arrival\na,1\nb,2\nc,5\nb,11\n", "where=kind=a\nwhere=kind=c", 2, 4, NONE },
    { "kind,ok,arrival\na,y,1\nb,y,2\nc,n,5\nb,y,11\n", "where=kind!=a\nwhere=ok = y", 2, 9, NONE },

    { "started_at,answered_at,ended_at\n9:00:00,9:00:10,9:01:10\n9:00:07,,9:00:30\n9:00:20,9:01:10,"
      "9:03:10\n",
      "", 3, 20, 90 },
    { "JobID|Submit|Start|End\n1|9:00:00|9:00:10|9:01:10\n1.batch|9:00:10|9:00:10|9:01:10\n2|9:00:"
      "20|9:01:10|9:03:10\n",
      "", 2, 20, 90 },
    { "arrival,path\n1,/API/a\n2,/health\n5,/api/b\n", "where=path=/api*", 2, 4, NONE },
    { "arrival\n18-03-2024 09.00\n18-03-2024 09.05\n", "", 2, 300, NONE },
    { "Start Time,Duration\n09:00:42 PDT 2024-03-18,60\n", "", 0, NONE, 60, "no form of time" },
    { "arrival,service\n9:04,11\n9:05,4\n9:11,6\n", "", 3, 420, 7, "Nothing gives the unit" },
    { "arrival,duration\n9:04,00:28\n9:05,00:26\n9:11,00:30\n", "", 3, 420, 28, "--log-unit h" },
    { "arrival,duration\n9:04,00:28\n9:05,00:26\n9:11,00:30\n", "log-unit=h", 3, 420, 28 * 60 },
    { "arrival,talk time,wrap time\n3,10,5\n4,20,5\n", "", 2, 1, 15, "“wrap time” is not part" },

    /* Without a service, a row is still an arrival; but a machine's 0 is a short time. */
    { "arrival,talk\n0,100\n3,0\n4,\n9,NA\n11,200\n", "", 5, 11, 150, "without a service: 3" },
    { "arrival,talk\n0,0:01:40\n3,0:00:00\n11,0:03:20\n", "", 3, 11, 150, "without a service: 1" },
    { "arrival,start,end\n9:00,9:01,9:01\n9:01,9:01,9:02\n9:03,9:04,9:05\n9:07,9:07,9:08\n", "", 4,
      420, 45, "rounded" },
    { "arrival,response_ms\n0,0\n3,4\n11,8\n", "", 3, 11, 0.004 },
    { "arrival,service\n0,0\n1,1\n3,1\n7,1\n8,7\n", "", 5, 8, 2, "rounded" },
  };

  assert_readings (cases, G_N_ELEMENTS (cases));
}

static void
test_questions (void)
{
  static const char *const cases[][3] = {
    { "timestamp,value\n9:00,4.25\n9:05,5.5\n9:10,3\n", "", "table of metrics" },
    { "timestamp,temperature\n9:00,14\n9:05,15\n9:10,13\n", "", "“temperature” or another column" },
    { "timestamp,avg_latency\n9:00,14\n9:05,15\n9:10,13\n", "", "table of metrics" },
    { "2026-03-17 09:00,146\n2026-03-17 09:05,87\n2026-03-17 09:10,77\n", "", "table of metrics" },
    { "Interval,Mon,Tue\n09:00-09:30,4,5\n09:30-10:00,6,9\n", "", "“Mon” or another column" },
    { "time,calls,chats\n9:00,4,1\n9:30,5,2\n10:00,1,1\n", "", "“calls” or “chats”" },
    { "period,calls\n1,4\n2,9\n3,5\n", "", "--log-unit" },
    { "time,requests_total\n9:00,1\n9:01,5\n9:02,9\n9:03,12\n9:04,20\n9:05,21\n9:06,30\n", "",
      "--running-total" },
    { "time,calls\n9:00,0\n9:30,0\n10:00,0\n", "", "counts are 0" },
    { "time,calls\n9:00,4\n", "count=calls", "length of an interval" },
    { "Time,Request rate\n9:00,20\n9:01,21\n9:02,19\n", "", "table of metrics" },
    { "t,pod,requests\n9:00,a,1\n9:00,b,90\n9:01,a,3\n9:01,b,91\n9:02,a,4\n9:02,b,95\n9:03,a,5\n9:"
      "03,b,96\n9:04,a,7\n9:04,b,97\n9:05,a,8\n9:05,b,98\n9:06,a,9\n9:06,b,99\n",
      "", "--running-total" },
    { "id,arrival\n4,the 21st at 9\n7,the 22nd at 9\n", "",
      "“the 21st at 9” in “arrival” is no form of time" },
    { "calls\n4\n7\n", "count=calls", "--arrival" },
    { "StartTime,LeftTime,ServTime\n9:00:08,9:08:40,249\n9:04:22,9:28:02,689\n", "",
      "“LeftTime” or “StartTime”" },
    { "t\n2026-10-25 01:59:00 IDT\n2026-10-25 01:01:00 IST\n", "",
      "line 3: “2026-10-25 01:01:00 IST”" },
    { "t\n2026-10-25 01:59:00\n", "zone=Europe/Berln", "no time zone “Europe/Berln”" },
    { "t\n2026-10-25 01:59:00\n", "zone=UTC+2", "no time zone" },
    { "t\nDec 21 09:00:00\n", "zone=Europe/Berlin", "no year" },
    { "kind,arrival\na,1\n", "where=kind=z", "no row has kind = z" },
    { "kind,arrival\na,1\n", "where=sort=a", "--where: there is no column “sort”" },
    { "arrival\n1\n", "sheet=Calls", "no workbook" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_test_message ("%s", cases[i][0]);
      assert_refused (cases[i][0], -1, cases[i][1], cases[i][2]);
    }
}

/* A column may be empty for longer than any start that could be sampled. */
static void
test_late_values (void)
{
  for (int has_arrivals = FALSE; has_arrivals <= TRUE; has_arrivals++)
    for (int is_named = FALSE; is_named <= TRUE; is_named++)
      {
        g_autoptr (GString) text =
            g_string_new (has_arrivals ? "arrival,service\n" : "note,service\n");

        for (int i = 0; i < 5003; i++)
          {
            g_string_append_printf (text, has_arrivals ? "%d," : "n%d,", i * i);
            g_string_append (text, i >= 5000 ? "7\n" : is_named ? "NA\n" : "\n");
          }

        g_autoptr (HwLog) log = read_text (text->str, "");
        const HwFit fit = hw_fit (log);

        assert_exact (fit.arrivals, has_arrivals ? 5003 : 0);
        assert_exact (fit.served, 3);
        assert_exact (fit.service_mean.value, 7);
      }
}

/* A steady stream through the nights in which Berlin's clocks change. */
static void
test_change_of_clocks (void)
{
  static const gint64 changes[] = { 1774746000, 1792890000 };
  g_autoptr (GTimeZone) zone = g_time_zone_new_identifier ("Europe/Berlin");

  for (gsize c = 0; c < G_N_ELEMENTS (changes); c++)
    {
      g_autoptr (GString) text = g_string_new ("arrival\n");

      for (int i = -300; i <= 300; i++)
        {
          g_autoptr (GDateTime) utc = g_date_time_new_from_unix_utc (changes[c] + 47 * i),
                                local = g_date_time_to_timezone (utc, zone);
          g_autofree char *line = g_date_time_format (local, "%F %T\n");

          g_string_append (text, line);
        }

      g_autoptr (HwLog) bare = read_text (text->str, ""),
                        zoned = read_text (text->str, "zone=Europe/Berlin");
      g_autofree char *doubt = warnings_of (bare), *none = warnings_of (zoned),
                      *description = hw_log_describe (zoned);

      assert_contains (doubt, c == 0 ? "early on 29 Mar 2026" : "early on 25 Oct 2026");
      g_assert_null (strstr (none, "--zone"));
      assert_contains (description, "The clocks changed");
      for (gsize i = 0; i < zoned->record.count; i++)
        assert_exact (zoned->record.customers[i].arrival, 47.0 * (double) i);
    }
}

/* Cells that would mislead if each were taken by itself. */
static void
test_half_told (void)
{
  static const Reading cases[] = {
    { "time,duration,disposition\n9:00:01,100,ANSWERED\n9:00:20,12,NO "
      "ANSWER\n9:01:41,200,ANSWERED\n"
      "9:02:01,30,Missed call\n",
      "", 4, 120, 150, "marks them as not served: 2" },
    { "start,end,status\n9:00:01,9:01:41,ok\n9:00:20,9:00:32,abandoned\n9:02:01,9:05:21,ok\n", "",
      3, 120, 150, NULL },
    { "time,talk time,status\n9:00:01,100,ok\n9:00:20,20,abandoned on hold\n9:02:01,60,ok\n", "", 3,
      120, 60, NULL },

    { "interval,offered,abandoned,total handle "
      "time\n09:00,10,2,800\n09:30,20,8,1200\n10:00,10,0,1000\n",
      "", 40, 1.5 * HOUR, 100, NULL },
    { "interval,offered,abandoned,AHT\n09:00,10,5,40\n09:30,20,5,80\n10:00,10,10,0\n", "", 40,
      1.5 * HOUR, 70, NULL },
    { "interval,offered,total handle time\n09:00,10,800\n09:30,20,1200\n10:00,10,1000\n", "", 40,
      1.5 * HOUR, 75, "shared among all who came" },

    { "start,end\n9:00,9:02:10\n9:03,9:03:20\n9:10,9:11:40\n", "", 3, 600, (100 + 10 + 70) / 3.0,
      "middle of their minute" },
    { "start,end\n2026-12-21 9:00:10,2026-12-21 9:02\n2026-12-21 9:03:20,2026-12-21 9:03\n", "", 2,
      190, (140 + 20) / 2.0, "middle of their minute" },
    { "start,end\n9:00:00,9:02:10\n9:03:00,9:03:20\n9:10:00,9:11:30\n", "", 3, 600, 80, NULL },

    { "interval,calls\n11:30,5\n12:00,6\n12:30,7\n1:00,3\n1:30,4\n", "", 25, 2.5 * HOUR, NONE,
      "no AM or PM" },
    { "interval,calls\n11:30-12:00,5\n12:00-12:30,6\n12:30-1:00,7\n1:00-1:30,3\n", "", 21, 2 * HOUR,
      NONE, "no AM or PM" },
    { "date,arrival,start,end\n2026-12-21,9:00:10,9:00:20,9:01:20\n2026-12-21,12:58:00,12:59:30,1:"
      "00:30\n"
      "2026-12-21,1:10:00,1:10:10,1:11:10\n2026-12-22,2:00:10,2:00:20,2:01:20\n",
      "", 4, DAY + 5 * HOUR, 60, "no AM or PM" },
    { "time\n2026-12-21 11:00:00\n2026-12-21 11:10:07\n2026-12-21 12:40:00\n2026-12-21 03:00:00\n",
      "", 4, 4 * HOUR, NONE, "no AM or PM" },
    { "time\n2026-12-21 11:00:00\n2026-12-21 11:10:07\n2026-12-21 12:40:00\n2026-12-22 03:00:00\n",
      "", 4, 16 * HOUR, NONE, NULL },
  };

  assert_readings (cases, G_N_ELEMENTS (cases));
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/log-readings/samples", test_samples);
  g_test_add_func ("/log-readings/times", test_times);
  g_test_add_func ("/log-readings/lengths", test_lengths);
  g_test_add_func ("/log-readings/counts", test_counts);
  g_test_add_func ("/log-readings/columns", test_columns);
  g_test_add_func ("/log-readings/questions", test_questions);
  g_test_add_func ("/log-readings/late-values", test_late_values);
  g_test_add_func ("/log-readings/change-of-clocks", test_change_of_clocks);
  g_test_add_func ("/log-readings/half-told", test_half_told);
  return g_test_run ();
}
