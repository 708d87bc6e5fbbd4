/* Arithmetic on names and numbers: + - * / ^ ( ), sqrt, exp, ln, min and max. A name may have
 * hyphens, and the longest that is known wins: "rho-n-1" is ρn − 1. */

#pragma once

#include "base/hw-number.h"

#define HW_MAX_EXPRESSION 500 /* characters */
#define HW_MAX_DEPTH 32

typedef struct HwExpression HwExpression;

/* Fails if @name is not known. @error is nullable. */
typedef gboolean (*HwLookUpFunc) (const char *name, gconstpointer data, HwReading *value,
                                  GError **error);

/* TeX for a @name, or if that is NULL for a number. The caller frees it. */
typedef char *(*HwSpellFunc) (const char *name, double value, gconstpointer data);

/* Its names have their values from then on. */
HwExpression *hw_expression_parse (const char *text, HwLookUpFunc look_up, gconstpointer data,
                                   GError **error);
void hw_expression_free (HwExpression *self);

/* It may be NaN or infinite. If it rests on estimates, their errors add up. */
HwReading hw_expression_value (const HwExpression *self);

/* Factors stand side by side where no two numbers would meet. The caller frees it. */
char *hw_expression_to_tex (const HwExpression *self, HwSpellFunc spell, gconstpointer data);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HwExpression, hw_expression_free)
