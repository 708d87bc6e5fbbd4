/* The table of all measures, whose header stays while it scrolls, and its export. */

#pragma once

#include <adwaita.h>

#include "app/document/hw-document.h"
#include "base/hw-table.h"

#define HW_TYPE_MEASURES_CARD (hw_measures_card_get_type ())
G_DECLARE_FINAL_TYPE (HwMeasuresCard, hw_measures_card, HW, MEASURES_CARD, GtkBox)

void hw_measures_card_attach (HwMeasuresCard *self, HwDocument *document);

/* The cells of @table are markup. */
void hw_measures_card_show (HwMeasuresCard *self, const HwTable *table);
