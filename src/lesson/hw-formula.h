/* A named formula as a chain of equations, each with its symbols, its numbers and its value. What
 * is shown and what is evaluated come from the same expression. */

#pragma once

#include "lesson/hw-expression.h"
#include "result/hw-measure.h"

typedef struct
{
  GStrv parts; /* in TeX; each after the first begins with a relation or a sign */
  double value;
  HwMeasure measure; /* that it equals, or HW_N_MEASURES */
} HwEquation;

typedef struct
{
  char *title;          /* plain text */
  char *note;           /* for hw_markup_prose(); nullable */
  GPtrArray *equations; /* of HwEquation */
  GHashTable *symbols;
} HwFormula;

HwFormula *hw_formula_new (const char *title);
void hw_formula_free (HwFormula *self);

/* Gives a @name for expressions its symbol and its value. */
void hw_formula_let (HwFormula *self, const char *name, const char *tex, double value);
void hw_formula_let_reading (HwFormula *self, const char *name, const char *tex, HwReading value);

/* Each adds an equation, and lets @name stand for its value from then on. */
HwEquation *hw_formula_derive (HwFormula *self, const char *name, const char *tex,
                               const char *expression);
HwEquation *hw_formula_approximate (HwFormula *self, const char *name, const char *tex,
                                    const char *expression);

/* For what no expression can say: @pattern is TeX, with names between angle brackets. */
HwEquation *hw_formula_state (HwFormula *self, const char *name, const char *tex,
                              const char *pattern, double value);

/* Adds "@left = @right", and then each side in numbers. Returns that of the right side. */
HwEquation *hw_formula_balance (HwFormula *self, const char *left, const char *right);

double hw_formula_get (const HwFormula *self, const char *name);

/* Whether no value has left the range of a double. */
gboolean hw_formula_is_finite (const HwFormula *self);

/* The caller frees these. The LaTeX needs amsmath. */
char *hw_formula_to_text (const HwFormula *self);
char *hw_formula_to_latex (const HwFormula *self);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HwFormula, hw_formula_free)
