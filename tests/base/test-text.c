#include "base/hw-text.h"

#define UNBROKEN(text) "<span allow_breaks='false'>" text "</span>"

static void
test_typeset (void)
{
  static const char *const cases[][2] = {
    { "Only l may move.", "Only <i>l</i> may move." },
    { "so l = u + 1.", "so " UNBROKEN ("<i>l</i> = <i>u</i> + 1.") },
    { "is ρ/(1 − ρ), and", "is " UNBROKEN ("ρ/(1 − ρ),") " and" },
    { "an M/M/1 in 10 s?", "an " UNBROKEN ("M/M/1") " in " UNBROKEN ("10 s?") },
    { "5 servers, 7 minutes", "5 servers, 7 minutes" },
    { "l’eau, l'eau, u. a., Null", "l’eau, l&apos;eau, u. a., Null" },
    { "<u>&l", "&lt;u&gt;&amp;l" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autofree char *markup = hw_text_typeset (cases[i][0]);

      g_assert_cmpstr (markup, ==, cases[i][1]);
    }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/text/typeset", test_typeset);
  return g_test_run ();
}
