/* Commands that once lost something, or gave an answer that misled. */

#include <sys/xattr.h>

#include "support.h"

/* 2000 jobs of 4 s, of which the middle half come five times as fast. */
#define MAKE_DAY                                                                                   \
  "awk 'BEGIN { print \"arrival,service\"; for (i = 0; i < 2000; i++) "                            \
  "print (t += i > 500 && i < 1500 ? 0.2 : 1) \",\" 3 + i % 3 }' >day.csv && "

#define THREE_LEVELS                                                                               \
  " --lambda 31.4 --mu 1 --servers-n 12 --servers-h 30 -u 38 -l 8 --startup-cv 2 "                 \
  "--level u=92:l=21:servers=48"

/* Returns what it has written on stderr. */
static char *
assert_prints (const char *script, const char *json)
{
  char *message = NULL;
  g_autofree char *output = run_script (script, 0, &message);
  g_autoptr (JsonNode) actual = json_from_string (output, NULL),
                       expected = json_from_string (json, NULL);

  assert_json_holds (actual, expected);
  return message;
}

static void
test_fitted_servers (void)
{
  /* The rate is 1 / 3.9995 s. Only rates that are given keep their ratio. */
  static const char *const cases[][3] = {
    { "--servers-n 8 --servers-h 28", "[0.250031, 0.250031]", "" },
    { "--servers-n 8 --servers-h 28 --rho-h 0.9 --level u=40:servers=30",
      "[0.250031, 0.250031, 0.250031]", "" },
    { "--servers-n 8 --servers-h 28 --mu-n 2 --mu-h 1", "[0.250031, 0.125016]",
      "a service takes 8 s when there are 28, but 4 s when there are 8" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autofree char *script =
          g_strdup_printf ("%s highwater-cli fit day.csv %s -o d.highwater >/dev/null "
                           "&& highwater-cli replay d.highwater --format json",
                           MAKE_DAY, cases[i][0]);
      g_autofree char *json = g_strdup_printf ("{ \"model\": { \"mu\": %s } }", cases[i][1]);
      g_autofree char *message = assert_prints (script, json);

      assert_contains (message, cases[i][2]);
      assert_contains (message, "only examples, not yours: running, switching, holding");
      g_assert_cmpint (strstr (message, "not alike") != NULL, ==, cases[i][2][0] != '\0');
    }
}

/* Eight servers are enough for the mean rate, but not for the rush. */
static void
test_advice_is_checked (void)
{
  g_autofree char *message = assert_prints (
      MAKE_DAY "highwater-cli fit day.csv --servers-n 8 --servers-h 28 --cost-n 8 --cost-h 28 "
               "--cost-up 900 --cost-holding 0 --promise 90%:60 -o d.highwater >/dev/null && "
               "highwater-cli optimize d.highwater --service-cv 1 --format json",
      "{ \"search\": { \"recommended\": \"normal\", \"checked\": { \"on\": \"log\", \"allowed\": "
      "false } } }");
  g_autofree char *text = run_script ("highwater-cli optimize d.highwater --service-cv 1", 0, NULL);
  g_autofree char *replayed =
      run_script ("highwater-cli replay d.highwater --fixed normal --format csv | "
                  "awk -F, '/^promise_ach/ { printf \"%.1f%% in time\\n\", 100 * $2 }'",
                  0, NULL);
  g_autofree char *surge = run_script (
      "sed '/^\\[Log/,/^$/d' d.highwater | highwater-cli optimize - --service-cv 1", 0, NULL);

  assert_contains (message, "On the log, “Always 8 servers” breaks the promise");
  g_assert_true (g_str_has_prefix (text, "On the log, “Always 8 servers” breaks the promise"));
  assert_contains (text, replayed);
  g_assert_true (
      g_str_has_prefix (surge, "In the changing traffic, “Always 8 servers” breaks the promise"));
}

static void
test_inputs_are_spared (void)
{
  static const char *const scripts[] = {
    "highwater-cli export d.highwater --plot replay -o day.csv",
    "ln -f day.csv twin.csv && highwater-cli export d.highwater --plot states -o twin.csv",
    "ln -sf d.highwater d.svg && highwater-cli export d.highwater -o d.svg",
    "ln -f day.csv day.dump && highwater-cli fit day.dump -o ./day.dump",
    "highwater-cli fit - -o day.dump <day.csv",
  };
  g_autofree char *before = run_script (
      MAKE_DAY "highwater-cli fit day.csv -o d.highwater >/dev/null && cksum day.csv d.highwater",
      0, NULL);

  for (gsize i = 0; i < G_N_ELEMENTS (scripts); i++)
    {
      g_autofree char *message = NULL;

      g_free (run_script (scripts[i], 2, &message));

      g_autofree char *after = run_script ("cksum day.csv d.highwater", 0, NULL);

      assert_contains (message, "is an input, and would be lost");
      g_assert_cmpstr (after, ==, before);
    }
  g_free (run_script (
      "highwater-cli fit day.csv d.highwater -u 17 -o d.highwater && grep -q upper=17 d.highwater",
      0, NULL));
}

static void
test_unused_options (void)
{
  static const char *const cases[][2] = {
    { "simulate --customers 200000 --promise 95%:3", "--promise has no effect here" },
    { "solve --backlog 5", "--backlog has no effect here" },
    { "solve --startup-cv 1", "--startup-cv has no effect without --startup" },
    { "solve --cost-loss 1", "--cost-loss has no effect without --capacity" },
    { "solve --fixed high -u 3", "--upper has no effect without --fixed off" },
    { "solve --semicolon", "--semicolon has no effect here" },
    { "solve --patience-cv 2", "--patience-cv has no effect without --patience" },
    { "solve --burst-time 2", "--burst-time has no effect without --burst-factor" },
    { "solve --promise-on wait", "--promise-on has no effect without --promise" },
    { "solve --server-cost 1 --cost-h 3", "--cost-h has no effect without --server-cost none" },
    { "simulate --customers 200000 --cost-h 3", "--cost-h has no effect here" },
    { "sweep --vary upper=5:6:1 --measure mean_n --cost-h 3", "--cost-h has no effect here" },
    { "sweep --vary backlog=5:6:1 || true", "cannot be varied" },
    { "export --plot cost-map --measure mean_n --measure sd_n -o a.csv",
      "--measure is given more than once" },
    { "export --plot states --view cdf -o a.csv", "--view has no effect here" },
    { "export --plot states --dark -o a.csv", "--dark has no effect here" },
    { "export --plot states --dpi 600 -o a.svg", "--dpi has no effect here" },
    { "fit day.csv -u 5", "--upper has no effect here" },
    { "replay day.csv --max-upper 5", "--max-upper has no effect here" },
    /* These all have one. */
    { "solve --promise 95%:3 --startup 1 --startup-cv 1 --at 1 --at 2 --level 0.4:20:12 --level "
      "0.3:30:22",
      "" },
    { "optimize --fixed high --max-upper 20 --cost-up 3 -K 30 --max-loss 0.1 --format csv --excel",
      "" },
    { "export --plot sojourn --view cdf --mark 3 --dpi 50 --points 20 -o a.png", "" },
  };

  g_free (run_script (MAKE_DAY "true", 0, NULL));
  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autofree char *script = g_strconcat ("highwater-cli ", cases[i][0], NULL), *message = NULL;

      g_free (run_script (script, 0, &message));
      if (cases[i][1][0] == '\0')
        g_assert_cmpstr (message, ==, "");
      assert_contains (message, cases[i][1]);
    }
}

/* The sojourn is beyond the exact engines, but the stationary distribution is not. */
static void
test_exact_where_possible (void)
{
  g_autofree char *swept = run_script ("highwater-cli sweep --vary startup=25:25:1 --measure "
                                       "mean_n --measure sojourn_mean" THREE_LEVELS " | tail -n 1",
                                       0, NULL);
  g_auto (GStrv) cells = g_strsplit (g_strchomp (swept), ",", -1);

  g_assert_cmpuint (g_strv_length (cells), ==, 3);

  g_autofree char *json =
      g_strdup_printf ("{ \"mean_n\": %s, \"sojourn\": { \"mean\": %s }, \"method\": "
                       "\"simulated\", \"intervals\": { \"mean_n\": [%s, %s] } }",
                       cells[1], cells[2], cells[1], cells[1]);
  g_autofree char *message =
      assert_prints ("highwater-cli solve --startup 25 --format json" THREE_LEVELS, json);

  assert_contains (message, "The others are exact");
}

/* Below 1e-7 of it, or beyond 1e6, a number has an exponent. */
static void
test_latex (void)
{
  g_autofree char *latex = run_script (
      "highwater-cli solve --service-cv 0 --capacity 60 --lambda 1e9 --title 'α 字' --format latex",
      0, NULL);

  assert_contains (latex, "Arrivals turned away (\\%) & $\\approx$~0 \\\\");
  g_assert_true (g_regex_match_simple (
      "Mean sojourn & "
      "[0-9.]+\\$.times10\\^\\{-9\\}\\$~\\$.pm\\$~[0-9.]+\\$.times10\\^\\{-1[0-9]\\}\\$ ",
      latex, 0, 0));
  assert_contains (latex, "$\\alpha$ \\ifdefined\\Umathchar 字\\else{[}U+5B57]\\fi{}");
}

static void
test_largest_page (void)
{
  g_autofree char *tall =
      run_script ("highwater-cli export --height 200in -o a.pdf && pdfinfo a.pdf", 0, NULL);
  g_autofree char *wide = run_script (
      "highwater-cli export --width 20000 --height 10000 -o a.pdf && pdfinfo a.pdf", 0, NULL);

  assert_contains (tall, " 14400 x 14400 pts");
  assert_contains (wide, " 14400 x 7200 pts");
}

static void
test_linked_scenario (void)
{
  g_free (assert_prints (
      MAKE_DAY "highwater-cli fit day.csv -o d.highwater >/dev/null && mkdir -p away && "
               "ln -sf ../d.highwater away/ && highwater-cli replay away/d.highwater --format json",
      "{ \"customers\": 2000 }"));
}

static void
grant (const char *granted, const char *host)
{
  g_autofree char *path = scratch_path (granted);

  if (setxattr (path, "user.document-portal.host-path", host, strlen (host) + 1, 0) != 0)
    g_test_skip ("this file system has no attributes");
}

/* As the document portal shows two files of one folder that the sandbox cannot see. */
static void
test_portal (void)
{
  g_free (run_script (MAKE_DAY "mkdir -p doc/1 doc/2 && cp day.csv doc/1/ && : >doc/2/d.highwater",
                      0, NULL));
  grant ("doc/1/day.csv", "/nowhere/work/day.csv");
  grant ("doc/2/d.highwater", "/nowhere/work/d.highwater");
  if (g_test_failed ())
    return;

  g_free (assert_prints ("export XDG_RUNTIME_DIR=$PWD; highwater-cli fit $PWD/doc/1/day.csv -o "
                         "$PWD/doc/2/d.highwater >/dev/null && "
                         "grep -qx file=day.csv doc/2/d.highwater && highwater-cli replay "
                         "$PWD/doc/2/d.highwater --format json",
                         "{ \"customers\": 2000 }"));
}

/* Erlang C for 14 agents, whose price is the whole bill; and a backlog that drains undisturbed. */
static void
test_service_levels (void)
{
  g_autofree char *refusal = NULL;

  g_free (assert_prints (
      "highwater-cli solve --lambda 10/3 --service-time 3 --servers 14 --fixed normal "
      "--promise 80%:1/3 --promise-on wait --server-cost 2 --format json",
      "{ \"promise_achieved\": 0.8883500191794669, \"mean_servers_paid\": 14, \"p_abandon\": 0, "
      "\"cost\": { \"total\": 28 }, \"promise\": { \"on\": \"wait\", \"kept\": true } }"));
  g_free (assert_prints (
      "highwater-cli transient --lambda 0 --mu 2 --fixed normal --backlog 9 --format json",
      "{ \"clear\": { \"mean\": 4.5, \"sd\": 1.5 } }"));
  g_free (run_script ("highwater-cli solve --lambda 0 --mu 2", 2, &refusal));
  assert_contains (refusal, "only for a backlog");
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/pitfalls/fitted-servers", test_fitted_servers);
  g_test_add_func ("/pitfalls/advice-is-checked", test_advice_is_checked);
  g_test_add_func ("/pitfalls/inputs-are-spared", test_inputs_are_spared);
  g_test_add_func ("/pitfalls/unused-options", test_unused_options);
  g_test_add_func ("/pitfalls/exact-where-possible", test_exact_where_possible);
  g_test_add_func ("/pitfalls/latex", test_latex);
  g_test_add_func ("/pitfalls/largest-page", test_largest_page);
  g_test_add_func ("/pitfalls/linked-scenario", test_linked_scenario);
  g_test_add_func ("/pitfalls/portal", test_portal);
  g_test_add_func ("/pitfalls/service-levels", test_service_levels);
  return g_test_run ();
}
