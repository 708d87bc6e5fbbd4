#include <pango/pango.h>

#include "base/hw-markup.h"
#include "base/hw-text.h"
#include "support.h"

#define UNBROKEN(text) "<span allow_breaks='false'>" text "</span>"

static void
test_typeset (void)
{
  static const char *const cases[][2] = {
    { "Only l may move.", "Only <i>l</i> may move." },
    { "so l = u + 1.", "so " UNBROKEN ("<i>l</i> = <i>u</i> + 1.") },
    { "is ρ/(1 − ρ), and", "is " UNBROKEN ("<i>ρ</i>/(1 − <i>ρ</i>),") " and" },
    { "an M/M/1 in 10 s?", "an " UNBROKEN ("M/M/1") " in " UNBROKEN ("10 s?") },
    { "5 servers, 7 minutes", "5 servers, 7 minutes" },
    { "l’eau, l'eau, u. a., Null", "l’eau, l&apos;eau, u. a., Null" },
    { "<u>&l", "&lt;u&gt;&amp;l" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autofree char *markup = hw_markup_prose (cases[i][0]);

      g_assert_cmpstr (markup, ==, cases[i][1]);
    }
}

static void
test_labels (void)
{
  static const char *const cases[][2] = {
    { "Load $\\rho_n$", "Load <i>ρ</i><sub><i>n</i></sub>" },
    { "$W_\\mathrm{q}^{-2}$", "<i>W</i><sub>q</sub><sup>−2</sup>" },
    { "$P(T>t)$", "<i>P</i>(<i>T</i>&gt;<i>t</i>)" },
    { "<b>u_1</b> & \\rho", "&lt;b&gt;u_1&lt;/b&gt; &amp; \\rho" },
    { "$5 or $6", "$5 or $6" },
    { "\\$x$", "$x$" },
    { "$\\unknown{$", "\\unknown" },
    { "$\\frac{1}{2 - 1}\\sqrt2$", "1/(2 − 1)√(2)" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autofree char *markup = hw_markup_label (cases[i][0]);

      g_assert_cmpstr (markup, ==, cases[i][1]);
    }
}

static void
test_any_label (void)
{
  static const char *const pieces[] = { "$",    "$", "\\", "_", "^", "{",      "}",   "<",  "&",
                                        "</i>", "ρ", "l",  " ", "'", "mathrm", "rho", "\\$" };
  g_autoptr (GRand) random = g_rand_new_with_seed (1);

  for (int round = 0; round < scaled_rounds (20000); round++)
    {
      g_autoptr (GString) text = g_string_new (NULL);

      for (int i = round % 24; i > 0; i--)
        g_string_append (text, pieces[g_rand_int_range (random, 0, G_N_ELEMENTS (pieces))]);

      g_autofree char *label = hw_markup_label (text->str), *prose = hw_markup_prose (text->str);
      g_autofree char *plain = hw_markup_strip (prose);

      g_assert_true (pango_parse_markup (label, -1, 0, NULL, NULL, NULL, NULL));
      g_assert_true (pango_parse_markup (prose, -1, 0, NULL, NULL, NULL, NULL));
      if (strchr (text->str, '$') == NULL)
        g_assert_cmpstr (plain, ==, text->str);
    }
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/text/typeset", test_typeset);
  g_test_add_func ("/text/labels", test_labels);
  g_test_add_func ("/text/any-label", test_any_label);
  return g_test_run ();
}
