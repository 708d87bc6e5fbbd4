/* What the pages share: they scroll if they must, work only while they are visible, and dim and
 * show progress when their worker is slow. A template sets the property "content". */

#pragma once

#include <adwaita.h>

#include "app/document/hw-document.h"
#include "app/document/hw-runner.h"

#define HW_TYPE_PAGE (hw_page_get_type ())
G_DECLARE_DERIVABLE_TYPE (HwPage, hw_page, HW, PAGE, AdwBin)

struct _HwPageClass
{
  AdwBinClass parent_class;

  HwWork work; /* its owner is the page */

  void (*attach) (HwPage *page, HwDocument *document);

  /* Nullable. */
  GtkToggleButton *(*get_play_button) (HwPage *page);

  /* A request for the work, or NULL if there is nothing to do. */
  gpointer (*make_request) (HwPage *page, const HwScenario *scenario);
};

void hw_page_attach (HwPage *self, HwDocument *document);

/* Asks for new results now, or else when the page is next shown. */
void hw_page_refresh (HwPage *self);

/* Plays or pauses. Returns FALSE if the page has nothing to play. */
gboolean hw_page_play (HwPage *self);

gboolean hw_page_is_playing (HwPage *self);

/* Whether a lesson hides any of @what for now. */
gboolean hw_page_hides (gpointer self, HwHidden what);

gboolean hw_page_is_in_lesson (gpointer self);

HwDocument *hw_page_get_document (gpointer self);
HwRunner *hw_page_get_runner (gpointer self);
