/* Lets one card fill its page, by hiding the other cards there. Controls and texts stay. */

#pragma once

#include <gtk/gtk.h>

typedef struct HwSpotlight HwSpotlight;

/* The page is the nearest widget around @card with the style class "page". */
HwSpotlight *hw_spotlight_on (GtkWidget *card);

/* Shows again what it has hidden, and frees @spotlight. */
void hw_spotlight_off (HwSpotlight *spotlight);

/* Only frees it, for when the page is going. */
void hw_spotlight_free (HwSpotlight *spotlight);
