/* The formulas that apply, each with a button that copies it as LaTeX. */

#pragma once

#include <adwaita.h>

#include "lesson/hw-formula.h"

#define HW_TYPE_WORKING_CARD (hw_working_card_get_type ())
G_DECLARE_FINAL_TYPE (HwWorkingCard, hw_working_card, HW, WORKING_CARD, AdwBin)

/* Of HwFormula. */
void hw_working_card_show (HwWorkingCard *self, const GPtrArray *formulas);
