/* Where the decimal separator is a comma, people see commas and files stay the same. */
#include <locale.h>

#include "base/hw-number.h"
#include "scenario/hw-scenario-file.h"
#include "support.h"

static char *
run_in_german (const char *commands)
{
  g_autofree char *script = g_strconcat ("export LANGUAGE=C LC_ALL=" GERMAN "; ", commands, NULL);

  return run_script (script, 0, NULL);
}

static void
test_command_line (void)
{
  static const char *const commands[] = {
    "highwater-cli solve --rho-n 0,9 --format json",
    "highwater-cli sweep --vary rho-n=0.5:1:0.25",
    "highwater-cli export -o a.svg && cat a.svg",
    "highwater-cli export --plot cost-map -o a.svg && cat a.svg",
    "highwater-cli export --plot sojourn -o a.csv && cat a.csv",
  };
  g_autofree char *screen = run_in_german ("highwater-cli solve");
  g_autofree char *sheet = run_script ("highwater-cli solve --format csv --semicolon", 0, NULL);

  assert_contains (screen, "5,85523");
  assert_contains (sheet, "mean_n;5,855228");
  for (gsize i = 0; i < G_N_ELEMENTS (commands); i++)
    {
      g_autofree char *german = run_in_german (commands[i]);
      g_autofree char *plain = run_script (commands[i], 0, NULL);

      g_assert_true (plain[0] != '\0' && g_str_equal (german, plain));
    }
}

/* The new pin is named after its parameters. */
static char *
open_pin_and_save (void)
{
  g_autoptr (HwScenario) scenario = load_fixture ();

  hw_scenario_add_pin (scenario, &scenario->model, NULL);
  return hw_scenario_file_format (scenario);
}

static void
test_scenario_file (void)
{
  g_autofree char *plain = open_pin_and_save ();

  g_assert_nonnull (setlocale (LC_NUMERIC, GERMAN));

  g_autofree char *german = open_pin_and_save ();
  g_autofree char *shown = hw_number_rounded (0.25);

  g_assert_nonnull (setlocale (LC_NUMERIC, "C"));
  g_assert_cmpstr (shown, ==, "0,2500");
  g_assert_cmpstr (german, ==, plain);
}

/* It is prose, so its figures follow the language. */
static void
test_worksheet (void)
{
  g_autofree char *key =
      run_in_german ("highwater-cli worksheet 5 --key -o k.pdf && pdftotext k.pdf -");

  assert_contains (key, "mean 8,008");
  assert_contains (key, "✓ Switch rate");
  g_assert_null (strstr (key, "✗"));
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  make_german_locale ();
  g_test_add_func ("/locale/command-line", test_command_line);
  g_test_add_func ("/locale/scenario-file", test_scenario_file);
  g_test_add_func ("/locale/worksheet", test_worksheet);
  return g_test_run ();
}
