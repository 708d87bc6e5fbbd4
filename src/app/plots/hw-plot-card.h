/* A plot with its header: what to show, how, and export. */

#pragma once

#include <adwaita.h>

#include "app/document/hw-document.h"
#include "plot/hw-plot-plan.h"
#include "plot/hw-plot.h"

#define HW_TYPE_PLOT_CARD (hw_plot_card_get_type ())
G_DECLARE_FINAL_TYPE (HwPlotCard, hw_plot_card, HW, PLOT_CARD, GtkBox)

/* The card shows one of the scenario's plots, or else one view of a simulation. */
void hw_plot_card_attach (HwPlotCard *self, HwDocument *document, HwSlot slot);
void hw_plot_card_attach_scene (HwPlotCard *self, HwDocument *document, HwScene scene);
void hw_plot_card_attach_plan (HwPlotCard *self, HwDocument *document, HwPlanPicture picture);
void hw_plot_card_show_plan (HwPlotCard *self, const HwPlans *plans, const HwPlan *plan);

/* @observation is what the figure of a scene was made from, and otherwise NULL. */
void hw_plot_card_set_figure (HwPlotCard *self, HwFigure *figure, const HwObservation *observation);

/* Shows that its figure is still being filled in. */
void hw_plot_card_set_refining (HwPlotCard *self, gboolean is_refining);
