/* What the pages share: they scroll if they must, work only while they are visible, and dim and
 * show progress when their worker is slow. A template sets the property "content".
 *
 * A page shows a rough answer before a better one in one of two ways. If the better one can follow,
 * its work names the next request; see hw-runner.h. If the two must be worked on side by side, so
 * that quick answers keep coming during a slow one, it has a second work. */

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

  /* The same for a second runner, which never dims the page. It is asked first. NULL if the page
   * has none, or submits to it by itself. */
  gpointer (*make_second_request) (HwPage *page, const HwScenario *scenario);
  HwWork second_work;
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

/* NULL if the page has no second work. */
HwRunner *hw_page_get_second_runner (gpointer self);
