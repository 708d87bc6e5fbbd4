#include "lesson/hw-formula.h"

#include <math.h>

#include "base/hw-markup.h"
#include "base/hw-tex.h"

#define DIGITS 4
#define MOST_DIGITS 12
#define AGREEMENT 1e-3
#define LONG_LINE 150 /* bytes of TeX, which would not fit on a page */

typedef struct
{
  char *tex;
  HwReading value;
} Symbol;

/* How names are read and written: by their symbols with 0 digits, and otherwise rounded. */
typedef struct
{
  const HwFormula *formula;
  int digits;
} Spelling;

static void
symbol_free (gpointer symbol)
{
  g_free (((Symbol *) symbol)->tex);
  g_free (symbol);
}

static void
equation_free (gpointer equation)
{
  g_strfreev (((HwEquation *) equation)->parts);
  g_free (equation);
}

HwFormula *
hw_formula_new (const char *title)
{
  return g_memdup2 (
      &(HwFormula){ g_strdup (title), NULL, g_ptr_array_new_with_free_func (equation_free),
                    g_hash_table_new_full (g_str_hash, g_str_equal, g_free, symbol_free) },
      sizeof (HwFormula));
}

void
hw_formula_free (HwFormula *self)
{
  g_free (self->title);
  g_free (self->note);
  g_ptr_array_unref (self->equations);
  g_hash_table_unref (self->symbols);
  g_free (self);
}

void
hw_formula_let_reading (HwFormula *self, const char *name, const char *tex, HwReading value)
{
  g_hash_table_insert (self->symbols, g_strdup (name),
                       g_memdup2 (&(Symbol){ g_strdup (tex), value }, sizeof (Symbol)));
}

void
hw_formula_let (HwFormula *self, const char *name, const char *tex, double value)
{
  hw_formula_let_reading (self, name, tex, (HwReading){ value });
}

double
hw_formula_get (const HwFormula *self, const char *name)
{
  return ((const Symbol *) g_hash_table_lookup (self->symbols, name))->value.value;
}

static gboolean
look_up (const char *name, gconstpointer data, HwReading *value, GError **error)
{
  const Spelling *spelling = data;
  const Symbol *symbol = g_hash_table_lookup (spelling->formula->symbols, name);

  if (symbol == NULL)
    return FALSE;
  *value = symbol->value;
  if (spelling->digits > 0)
    value->value = hw_number_round (value->value, spelling->digits);
  return TRUE;
}

/* Takes @number. */
static char *
number_to_tex (char *number)
{
  g_autofree char *text = number;
  g_autoptr (GRegex) exponent = g_regex_new ("e\\+?(-?)0*(\\d+)", 0, 0, NULL);
  g_autofree char *raised =
      g_regex_replace (exponent, text, -1, 0, " \\\\times 10^{\\1\\2}", 0, NULL);
  GString *tex = g_string_new (raised);

  g_string_replace (tex, ",", "{,}", 0);
  g_string_replace (tex, "±", "\\pm", 0);
  g_string_replace (tex, "\u00a0", " ", 0);
  return g_string_free (tex, FALSE);
}

static char *
spell (const char *name, double value, gconstpointer data)
{
  const Spelling *spelling = data;

  if (name != NULL && spelling->digits == 0)
    return g_strdup (
        ((const Symbol *) g_hash_table_lookup (spelling->formula->symbols, name))->tex);
  return number_to_tex (hw_number_short (value, MAX (DIGITS, spelling->digits)));
}

/* What is just below 1 must not read as 1. */
static char *
spell_result (HwReading result)
{
  const double rest = fabs (1 - result.value);
  const int digits = rest > 1e-11 && rest < 0.01 ? 2 - (int) floor (log10 (rest)) : DIGITS;

  return number_to_tex (result.estimated
                            ? hw_reading_text (result, DIGITS)
                            : hw_number_short (result.value, MIN (digits, MOST_DIGITS)));
}

static HwExpression *
parse (const HwFormula *self, const char *text, int digits)
{
  HwExpression *expression = hw_expression_parse (text, look_up, &(Spelling){ self, digits }, NULL);

  g_assert (expression != NULL);
  return expression;
}

/* The numbers have as many digits as a reader needs to get the result from them. */
static char *
fill_in (const HwFormula *self, const char *text, double exact)
{
  const double rest = fabs (1 - exact), scale = rest > 1e-11 ? MIN (fabs (exact), 100 * rest) : 1;
  for (int digits = DIGITS;; digits++)
    {
      g_autoptr (HwExpression) rounded = parse (self, text, digits);

      if (digits == MOST_DIGITS
          || fabs (hw_expression_value (rounded).value - exact) <= AGREEMENT * scale)
        return hw_expression_to_tex (rounded, spell, &(Spelling){ self, digits });
    }
}

/* Takes @symbolic and @numeric. A part that would repeat the one before is left out. */
static HwEquation *
add (HwFormula *self, const char *left, const char *relation, char *symbolic, char *numeric,
     HwReading value)
{
  char *const sides[] = { symbolic, numeric, spell_result (value) };
  g_autoptr (GStrvBuilder) parts = g_strv_builder_new ();

  for (gsize i = 0; i < G_N_ELEMENTS (sides); i++)
    {
      g_autofree char *part = i == 0 ? g_strjoin (" ", left, relation, sides[i], NULL)
                                     : g_strconcat ("= ", sides[i], NULL);

      if (i == 0 || !g_str_equal (sides[i], sides[i - 1]))
        g_strv_builder_add (parts, part);
    }
  for (gsize i = 0; i < G_N_ELEMENTS (sides); i++)
    g_free (sides[i]);

  HwEquation *equation = g_memdup2 (
      &(HwEquation){ g_strv_builder_end (parts), value.value, HW_N_MEASURES }, sizeof (HwEquation));

  g_ptr_array_add (self->equations, equation);
  return equation;
}

static HwEquation *
evaluate (HwFormula *self, const char *name, const char *tex, const char *relation,
          const char *text)
{
  g_autoptr (HwExpression) expression = parse (self, text, 0);
  const HwReading value = hw_expression_value (expression);
  HwEquation *equation =
      add (self, tex, relation, hw_expression_to_tex (expression, spell, &(Spelling){ self }),
           fill_in (self, text, value.value), value);

  hw_formula_let_reading (self, name, tex, value);
  return equation;
}

HwEquation *
hw_formula_derive (HwFormula *self, const char *name, const char *tex, const char *expression)
{
  return evaluate (self, name, tex, "=", expression);
}

HwEquation *
hw_formula_approximate (HwFormula *self, const char *name, const char *tex, const char *expression)
{
  return evaluate (self, name, tex, "\\approx", expression);
}

static char *
fill_pattern (const HwFormula *self, const char *pattern, int digits)
{
  g_auto (GStrv) pieces = g_strsplit_set (pattern, "<>", -1);

  for (guint i = 1; i < g_strv_length (pieces); i += 2)
    {
      g_autofree char *name = pieces[i];

      pieces[i] = spell (name, hw_formula_get (self, name), &(Spelling){ self, digits });
    }
  return g_strjoinv (NULL, pieces);
}

HwEquation *
hw_formula_state (HwFormula *self, const char *name, const char *tex, const char *pattern,
                  double value)
{
  hw_formula_let (self, name, tex, value);
  return add (self, tex, "=", fill_pattern (self, pattern, 0),
              fill_pattern (self, pattern, DIGITS + 1), (HwReading){ value });
}

HwEquation *
hw_formula_balance (HwFormula *self, const char *left, const char *right)
{
  HwEquation *last = NULL;
  char *symbolic[2];

  for (int side = 0; side < 2; side++)
    {
      const char *text = side == 0 ? left : right;
      g_autoptr (HwExpression) expression = parse (self, text, 0);
      const double value = hw_expression_value (expression).value;
      g_autofree char *numeric = fill_in (self, text, value);

      symbolic[side] = hw_expression_to_tex (expression, spell, &(Spelling){ self });
      last = add (self, numeric, "=", spell_result ((HwReading){ value }),
                  spell_result ((HwReading){ value }), (HwReading){ value });
    }

  char *const parts[] = { symbolic[0], g_strconcat ("= ", symbolic[1], NULL), NULL };

  g_free (symbolic[1]);
  g_ptr_array_insert (
      self->equations, (int) self->equations->len - 2,
      g_memdup2 (&(HwEquation){ g_memdup2 (parts, sizeof parts), last->value, HW_N_MEASURES },
                 sizeof (HwEquation)));
  return last;
}

gboolean
hw_formula_is_finite (const HwFormula *self)
{
  for (guint i = 0; i < self->equations->len; i++)
    if (!isfinite (((const HwEquation *) self->equations->pdata[i])->value))
      return FALSE;
  return TRUE;
}

char *
hw_formula_to_text (const HwFormula *self)
{
  GString *text = g_string_new (self->title);

  for (guint i = 0; i < self->equations->len; i++)
    {
      g_autofree char *source =
          g_strjoinv (" ", ((const HwEquation *) self->equations->pdata[i])->parts);
      g_autoptr (HwTex) tex = hw_tex_parse (source, -1);
      g_autofree char *line = hw_tex_to_text (tex);

      g_string_append_printf (text, "\n  %s", line);
    }
  if (self->note != NULL)
    {
      g_autofree char *markup = hw_markup_label (self->note), *note = hw_markup_strip (markup);

      g_string_append_printf (text, "\n  %s", note);
    }
  g_string_replace (text, "\u2009", " ", 0);
  return g_string_free (g_string_append_c (text, '\n'), FALSE);
}

char *
hw_formula_to_latex (const HwFormula *self)
{
  GString *latex = g_string_new (NULL);

  g_string_printf (latex, "%% %s\n\\begin{align*}", self->title);
  for (guint i = 0; i < self->equations->len; i++)
    {
      const GStrv parts = ((const HwEquation *) self->equations->pdata[i])->parts;
      g_autofree char *whole = g_strjoinv (" ", parts);
      g_autofree char *broken =
          g_strjoinv (strlen (whole) > LONG_LINE ? " \\\\\n  &\\quad " : " ", parts);

      g_string_append_printf (latex, "%s\n  &%s", i > 0 ? " \\\\" : "", broken);
    }
  return g_string_free (g_string_append (latex, "\n\\end{align*}\n"), FALSE);
}
