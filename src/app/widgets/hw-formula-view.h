/* The equations of a formula, typeset side by side as far as they fit. */

#pragma once

#include <adwaita.h>

#include "lesson/hw-formula.h"

#define HW_TYPE_FORMULA_VIEW (hw_formula_view_get_type ())
G_DECLARE_FINAL_TYPE (HwFormulaView, hw_formula_view, HW, FORMULA_VIEW, GtkWidget)

/* It copies what it needs. */
void hw_formula_view_show (HwFormulaView *self, const HwFormula *formula);
