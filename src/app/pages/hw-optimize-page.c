#include "app/pages/hw-optimize-page.h"

#include <glib/gi18n.h>

#include "app/pages/hw-comparison.h"
#include "app/plots/hw-plot-card.h"
#include "app/widgets/hw-pair.h"
#include "app/widgets/hw-table-view.h"
#include "app/widgets/hw-widgets.h"
#include "base/hw-number.h"
#include "engine/hw-solve.h"
#include "model/hw-model-text.h"
#include "scenario/hw-describe.h"

struct _HwOptimizePage
{
  HwPage parent_instance;

  GtkLabel *verdict, *detail;
  GtkWidget *stop, *retry, *widen, *apply, *savings;
  HwPlotCard *map, *trade_off, *sweep;
  HwTableView *bills;

  HwModel best;
};

G_DEFINE_FINAL_TYPE (HwOptimizePage, hw_optimize_page, HW_TYPE_PAGE)

typedef struct
{
  HwOptimum best;
  gboolean applied;
  char *verdict, *detail;
  HwTable *bills;
  HwFigure *figures[HW_N_SLOTS];
  GError *obstacle; /* to a search; then there are only the figures */
} Result;

static void
result_free (gpointer data)
{
  Result *result = data;

  g_clear_error (&result->obstacle);
  g_free (result->verdict);
  g_free (result->detail);
  g_clear_pointer (&result->bills, hw_table_unref);
  for (int slot = 0; slot < HW_N_SLOTS; slot++)
    g_clear_pointer (&result->figures[slot], hw_figure_unref);
  g_free (result);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC (Result, result_free)

static void
word_result (Result *result, const HwScenario *scenario)
{
  const HwOptimum *best = &result->best;
  g_autofree char *thresholds = hw_describe_thresholds (&best->model);
  g_autofree char *cost = hw_number_with_unit (hw_total_cost (scenario, &best->model), HW_UNIT_RATE,
                                               scenario->time_unit);
  g_autofree char *caveats = hw_describe_optimum (scenario, best);
  g_autofree char *promise = hw_describe_promise (scenario);

  if (!best->keeps_promise)
    result->verdict = g_strdup (_ ("The promise cannot be kept"));
  else
    result->verdict = g_strdup_printf (best->local ? _ ("Best found: %s, at a cost of %s")
                                                   : _ ("Best: %s, at a cost of %s"),
                                       thresholds, cost);

  if (caveats[0] != '\0')
    result->detail = g_steal_pointer (&caveats);
  else if (scenario->promise.share > 0)
    result->detail = g_strdup_printf (_ ("The cheapest of all pairs up to u = %d with which %s."),
                                      scenario->max_upper, promise);
  else
    result->detail =
        g_strdup_printf (_ ("The cheapest of all pairs up to u = %d."), scenario->max_upper);

  if (scenario->promise.share > 0 && scenario->model.capacity > 0)
    {
      g_autoptr (HwSolution) solution = hw_solve_averages (&best->model);
      g_autofree char *losses = hw_describe_losses (solution->averages.p_loss, best->share);
      g_autofree char *detail = result->detail;

      result->detail = g_strjoin (" ", detail, losses, NULL);
    }
}

static gpointer
work (gpointer data, HwCache *cache, HwJob *job, GError **error)
{
  const HwScenario *scenario = data;
  const HwPlotter plotter = { scenario, cache, HW_CURVE_POINTS, FALSE, job };
  g_autoptr (Result) result = g_new0 (Result, 1);

  hw_cache_set_customers (cache, HW_BULK_CUSTOMERS);

  const HwOptimum *best = hw_solve_can_search (&scenario->model, &result->obstacle)
                              ? hw_cache_optimum (cache, scenario, FALSE, job, error)
                              : NULL;

  if (result->obstacle == NULL
      && (best == NULL || (result->bills = hw_compare_costs (&plotter, best, error)) == NULL))
    return NULL;
  for (HwSlot slot = HW_SLOT_MAP; slot < HW_N_SLOTS; slot++)
    if ((result->figures[slot] = hw_plot (&plotter, &scenario->plots[slot], error)) == NULL)
      return NULL;

  if (best == NULL)
    return g_steal_pointer (&result);
  result->best = *best;
  result->applied = hw_model_equal (&best->model, &scenario->model);
  word_result (result, scenario);
  return g_steal_pointer (&result);
}

/* Leaves what is shown dimmed, as it no longer answers the controls. */
static void
give_up (HwOptimizePage *self, const char *verdict, const char *detail)
{
  gtk_label_set_label (self->verdict, verdict);
  gtk_label_set_label (self->detail, detail);
  gtk_widget_set_sensitive (self->apply, FALSE);
  gtk_widget_set_visible (self->widen, FALSE);
  gtk_widget_add_css_class (GTK_WIDGET (self), "stale");
}

static void
deliver (gpointer owner, gpointer data, const GError *error)
{
  HwOptimizePage *self = owner;
  const Result *result = data;

  if (error != NULL)
    {
      give_up (self, _ ("The search is out of reach"), error->message);
      return;
    }

  gtk_widget_remove_css_class (GTK_WIDGET (self), "stale");
  hw_plot_card_set_figure (self->map, result->figures[HW_SLOT_MAP], NULL);
  hw_plot_card_set_figure (self->trade_off, result->figures[HW_SLOT_TRADE_OFF], NULL);
  hw_plot_card_set_figure (self->sweep, result->figures[HW_SLOT_SWEEP], NULL);

  const gboolean searched = result->obstacle == NULL;

  self->best = result->best.model;
  hw_label_update (self->verdict, searched ? result->verdict : _ ("No search for this model"));
  hw_label_update (self->detail, searched ? result->detail : result->obstacle->message);
  gtk_widget_set_visible (self->widen, result->best.on_edge);
  gtk_widget_set_sensitive (self->apply, searched && !result->applied);
  gtk_widget_set_visible (self->savings, result->best.keeps_promise);
  gtk_widget_set_visible (GTK_WIDGET (self->bills), searched);
  if (searched)
    hw_table_view_show (self->bills, result->bills);
}

static gpointer
make_request (HwPage *page, const HwScenario *scenario)
{
  gtk_widget_set_visible (HW_OPTIMIZE_PAGE (page)->retry, FALSE);
  return hw_scenario_copy (scenario);
}

static void
on_status (HwOptimizePage *self, HwRunner *runner)
{
  gtk_widget_set_visible (self->stop, hw_runner_is_slow (runner));
  if (hw_runner_is_slow (runner))
    gtk_widget_set_sensitive (self->apply, FALSE);
}

static void
on_stop (HwOptimizePage *self)
{
  hw_runner_cancel (hw_page_get_runner (self));
  give_up (self, _ ("Search cancelled"), _ ("The plots show an earlier setting."));
  gtk_widget_set_visible (self->retry, TRUE);
}

static void
on_widen (HwOptimizePage *self)
{
  HwDocument *document = hw_page_get_document (self);
  HwScenario *scenario = hw_document_dup_scenario (document);

  scenario->max_upper = MIN (2 * scenario->max_upper, HW_MAX_UPPER);
  hw_document_commit (document, scenario, NULL);
}

/* Only the thresholds: a load may have changed since the search. */
static void
on_apply (HwOptimizePage *self)
{
  HwDocument *document = hw_page_get_document (self);
  HwModel model = hw_document_get (document)->model;

  memcpy (model.upper, self->best.upper, sizeof model.upper);
  memcpy (model.lower, self->best.lower, sizeof model.lower);
  if (hw_model_validate (&model, NULL, NULL))
    hw_document_set_model (document, &model, NULL);
}

static void
attach (HwPage *page, HwDocument *document)
{
  HwOptimizePage *self = HW_OPTIMIZE_PAGE (page);

  hw_plot_card_attach (self->map, document, HW_SLOT_MAP);
  hw_plot_card_attach (self->trade_off, document, HW_SLOT_TRADE_OFF);
  hw_plot_card_attach (self->sweep, document, HW_SLOT_SWEEP);
  g_signal_connect_swapped (hw_page_get_runner (self), "status", G_CALLBACK (on_status), self);
}

static void
hw_optimize_page_class_init (HwOptimizePageClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);
  HwPageClass *page_class = HW_PAGE_CLASS (class);

  page_class->work = (HwWork){ work, deliver, (GDestroyNotify) hw_scenario_free, result_free };
  page_class->attach = attach;
  page_class->make_request = make_request;
  g_type_ensure (HW_TYPE_TABLE_VIEW);
  g_type_ensure (HW_TYPE_PAIR);
  g_type_ensure (HW_TYPE_PLOT_CARD);
  gtk_widget_class_set_template_from_resource (widget_class,
                                               HW_RESOURCE ("pages/hw-optimize-page.ui"));
  gtk_widget_class_bind_template_child (widget_class, HwOptimizePage, verdict);
  gtk_widget_class_bind_template_child (widget_class, HwOptimizePage, detail);
  gtk_widget_class_bind_template_child (widget_class, HwOptimizePage, stop);
  gtk_widget_class_bind_template_child (widget_class, HwOptimizePage, retry);
  gtk_widget_class_bind_template_child (widget_class, HwOptimizePage, widen);
  gtk_widget_class_bind_template_child (widget_class, HwOptimizePage, apply);
  gtk_widget_class_bind_template_child (widget_class, HwOptimizePage, savings);
  gtk_widget_class_bind_template_child (widget_class, HwOptimizePage, map);
  gtk_widget_class_bind_template_child (widget_class, HwOptimizePage, trade_off);
  gtk_widget_class_bind_template_child (widget_class, HwOptimizePage, sweep);
  gtk_widget_class_bind_template_child (widget_class, HwOptimizePage, bills);
  gtk_widget_class_bind_template_callback (widget_class, hw_page_refresh);
  gtk_widget_class_bind_template_callback (widget_class, on_stop);
  gtk_widget_class_bind_template_callback (widget_class, on_widen);
  gtk_widget_class_bind_template_callback (widget_class, on_apply);
}

static void
hw_optimize_page_init (HwOptimizePage *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
