/* A page of plots of the scenario, with findings beside them. It refines what is estimated, and may
 * send a sketch ahead of a slow density. */

#pragma once

#include "app/pages/hw-page.h"
#include "app/plots/hw-plot-card.h"

#define HW_TYPE_RESULTS_PAGE (hw_results_page_get_type ())
G_DECLARE_DERIVABLE_TYPE (HwResultsPage, hw_results_page, HW, RESULTS_PAGE, HwPage)

typedef enum
{
  HW_ROUND_SKETCH,
  HW_ROUND_ROUGH, /* a better estimate follows */
  HW_ROUND_FINAL,
} HwRound;

struct _HwResultsPageClass
{
  HwPageClass parent_class;

  gboolean sketches;

  /* What study() must know of the page, to be freed with g_free(). Nullable. */
  gpointer (*dup_settings) (HwResultsPage *page);

  /* On the worker. Returns the findings, or NULL with an error. */
  gpointer (*study) (const HwPlotter *plotter, gconstpointer settings, GError **error);
  GDestroyNotify free_findings;

  void (*show) (HwResultsPage *page, gpointer findings, HwRound round);

  /* Nullable, if study() fails only when it is cancelled. */
  void (*show_error) (HwResultsPage *page, const GError *error);

  /* While this text stays the same, a change keeps the best estimate so far. Nullable. */
  char *(*dup_subject) (const HwScenario *scenario);
};

/* To be called in attach(). */
void hw_results_page_add_card (gpointer self, HwPlotCard *card, HwSlot slot);
