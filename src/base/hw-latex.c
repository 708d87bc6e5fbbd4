#include "base/hw-latex.h"

#include <math.h>

/* Longer ones come before their beginnings. */
/* clang-format off */
static const char *const spelled[][2] = {
  { "\\", "\\textbackslash{}" }, { "~", "\\textasciitilde{}" }, { "^", "\\textasciicircum{}" },
  { "<", "\\textless{}" }, { ">", "\\textgreater{}" }, { "|", "\\textbar{}" }, { "[", "{[}" },
  { "*", "{*}" }, { "\u00a0", "~" }, { "\u202f", "\\," }, { "„", "{,}{,}" }, { "10³⁰⁸", "$10^{308}$" },
  { "≈", "$\\approx$" }, { "±", "$\\pm$" }, { "−", "$-$" }, { "×", "$\\times$" }, { "≤", "$\\leq$" },
  { "≥", "$\\geq$" }, { "∞", "$\\infty$" }, { "→", "$\\to$" }, { "ρn", "$\\rho_n$" },
  { "ρh", "$\\rho_h$" }, { "α", "$\\alpha$" }, { "β", "$\\beta$" }, { "γ", "$\\gamma$" },
  { "δ", "$\\delta$" }, { "η", "$\\eta$" }, { "θ", "$\\theta$" }, { "λ", "$\\lambda$" },
  { "μ", "$\\mu$" }, { "π", "$\\pi$" }, { "ρ", "$\\rho$" }, { "σ", "$\\sigma$" },
  { "τ", "$\\tau$" }, { "φ", "$\\varphi$" },
};
/* clang-format on */

/* Whether pdfLaTeX sets @character without a package. */
static gboolean
is_built_in (gunichar character)
{
  if (character < 0x100)
    return g_utf8_strchr ("«»ÐðÞþ", -1, character) == NULL;
  return g_utf8_strchr ("–—‘’“”…€ĆćČčĎďĚěĞğİıŁłŃńŇňŐőŒœŘřŚśŞşŠšŤťŮůŰűŹźŻżŽž", -1, character)
         != NULL;
}

/* Any other stops pdfLaTeX, which gets its number instead. XeLaTeX and LuaLaTeX get the character.
 */
static void
append_character (GString *latex, gunichar character)
{
  if (!is_built_in (character))
    g_string_append (latex, "\\ifdefined\\Umathchar ");
  else if (character < 0x80 && strchr ("&%$#_{}", (int) character) != NULL)
    g_string_append_c (latex, '\\');
  g_string_append_unichar (latex, character);
  if (!is_built_in (character))
    g_string_append_printf (latex, "\\else{[}U+%04X]\\fi{}", character);
}

static void
append_text (GString *latex, const char *text)
{
  while (*text != '\0')
    {
      gsize i = 0;

      while (i < G_N_ELEMENTS (spelled) && !g_str_has_prefix (text, spelled[i][0]))
        i++;
      if (i < G_N_ELEMENTS (spelled))
        g_string_append (latex, spelled[i][1]);
      else
        append_character (latex, g_utf8_get_char (text));
      text = i < G_N_ELEMENTS (spelled) ? text + strlen (spelled[i][0]) : g_utf8_next_char (text);
    }
}

/* An estimate has two numbers, and each may have an exponent. */
static void
append_cell (GString *latex, const HwTable *table, guint row, guint column)
{
  g_autofree char *text = hw_table_display (table, row, column);
  char *rest = text;

  for (char *mark;
       isfinite (hw_table_number (table, row, column)) && (mark = strchr (rest, 'e')) != NULL;)
    {
      const int length = (int) strspn (mark + 1, "-" G_CSET_DIGITS);

      *mark = '\0';
      append_text (latex, rest);
      if (length > 0)
        g_string_append_printf (latex, "$\\times10^{%.*s}$", length, mark + 1);
      else
        g_string_append_c (latex, 'e');
      rest = mark + 1 + length;
    }
  append_text (latex, rest);
}

char *
hw_table_to_latex (const HwTable *table, const char *caption, char first_column)
{
  const guint n_columns = hw_table_n_columns (table);
  g_autofree char *alignments = g_strnfill (n_columns, 'r');
  GString *latex = g_string_new ("\\begin{table}\n\\centering\n\\caption{");
  gboolean has_names = FALSE;

  alignments[0] = first_column;
  append_text (latex, caption);
  g_string_append_printf (latex, "}\n\\begin{tabular}{%s}\n\\hline\n", alignments);
  for (guint column = 0; column < n_columns; column++)
    has_names |= hw_table_column_name (table, column)[0] != '\0';
  for (guint column = 0; has_names && column < n_columns; column++)
    {
      append_text (latex, hw_table_column_name (table, column));
      g_string_append (latex, column + 1 < n_columns ? " & " : " \\\\\n\\hline\n");
    }

  for (guint row = 0; row < hw_table_n_rows (table); row++)
    for (guint column = 0; column < n_columns; column++)
      {
        append_cell (latex, table, row, column);
        g_string_append (latex, column + 1 < n_columns ? " & " : " \\\\\n");
      }
  g_string_append (latex, "\\hline\n\\end{tabular}\n\\end{table}\n");
  return g_string_free (latex, FALSE);
}
