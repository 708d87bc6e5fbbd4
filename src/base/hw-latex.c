#include "base/hw-latex.h"

#include <math.h>

static void
append_text (GString *latex, const char *text)
{
  static const char *const spelled[][2] = {
    { "\\", "\\textbackslash{}" },
    { "~", "\\textasciitilde{}" },
    { "^", "\\textasciicircum{}" },
    { "<", "\\textless{}" },
    { ">", "\\textgreater{}" },
    { "|", "\\textbar{}" },
    { "[", "{[}" },
    { "*", "{*}" },
    { "ρn", "$\\rho_n$" },
    { "ρh", "$\\rho_h$" },
    { "ρ", "$\\rho$" },
    { "μ", "$\\mu$" },
    { "λ", "$\\lambda$" },
    { "10³⁰⁸", "$10^{308}$" },
    { "\u00a0", "~" },
  };

  while (*text != '\0')
    {
      gsize i = 0;

      while (i < G_N_ELEMENTS (spelled) && !g_str_has_prefix (text, spelled[i][0]))
        i++;
      if (i < G_N_ELEMENTS (spelled))
        {
          g_string_append (latex, spelled[i][1]);
          text += strlen (spelled[i][0]);
          continue;
        }
      if (strchr ("&%$#_{}", *text) != NULL)
        g_string_append_c (latex, '\\');
      g_string_append_c (latex, *text++);
    }
}

static void
append_cell (GString *latex, const HwTable *table, guint row, guint column)
{
  g_autofree char *text = hw_table_display (table, row, column);
  char *exponent = isfinite (hw_table_number (table, row, column)) ? strchr (text, 'e') : NULL;

  if (exponent != NULL)
    *exponent++ = '\0';
  append_text (latex, text);
  if (exponent != NULL)
    g_string_append_printf (latex, "$\\times10^{%s}$", exponent);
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
