#include "app/import/hw-import-dialog.h"

#include <glib/gi18n.h>

#include "app/document/hw-runner.h"
#include "app/import/hw-log-form.h"
#include "app/plots/hw-plot-view.h"
#include "app/widgets/hw-headlines.h"
#include "app/widgets/hw-pair.h"
#include "app/widgets/hw-table-view.h"
#include "app/widgets/hw-typing.h"
#include "app/widgets/hw-widgets.h"
#include "base/hw-error.h"
#include "base/hw-text.h"
#include "plot/hw-plot-fit.h"
#include "study/hw-fit-adopt.h"
#include "study/hw-log-text.h"
#include "study/hw-log-warnings.h"

#define MOST_PREVIEWED 40 /* columns */
#define N_PLOTS 3

/* The request, which the work fills in. */
typedef struct
{
  HwLogSource source;
  HwScenario *scenario; /* as it is, and then as it would be */

  HwLogDraft draft;
  HwLog *log; /* nullable, as is what follows */
  GError *failure;
  HwNews news;
  char *description, *warnings, *changes;
  HwFigure *figures[N_PLOTS];
} Finding;

struct _HwImportDialog
{
  AdwWindow parent_instance;

  AdwWindowTitle *heading;
  GtkWidget *use, *choices, *first_rows, *findings, *plots;
  GtkProgressBar *progress;
  HwTableView *preview;
  HwLogForm *form;
  GtkLabel *problem, *description, *method, *warnings, *changes;
  HwHeadlines *headlines;
  HwPlotView *traffic, *second, *third;

  HwDocument *document;
  HwRunner *runner;
  HwLogSource source;
  HwScenario *offer; /* NULL while there is none */
};

G_DEFINE_FINAL_TYPE (HwImportDialog, hw_import_dialog, ADW_TYPE_WINDOW)

static void
finding_clear (gpointer data)
{
  Finding *finding = data;

  hw_log_source_clear (&finding->source);
  g_clear_pointer (&finding->scenario, hw_scenario_free);
  hw_log_draft_clear (&finding->draft);
  g_clear_pointer (&finding->log, hw_log_unref);
  g_clear_error (&finding->failure);
  hw_news_clear (&finding->news);
  g_free (finding->description);
  g_free (finding->warnings);
  g_free (finding->changes);
  for (int i = 0; i < N_PLOTS; i++)
    g_clear_pointer (&finding->figures[i], hw_figure_unref);
}

static void
finding_unref (gpointer finding)
{
  g_atomic_rc_box_release_full (finding, finding_clear);
}

static void
read_log (Finding *finding, HwJob *job, GError **error)
{
  g_autofree char *stamp = hw_log_stamp (&finding->source, error);
  HwInput *input = stamp != NULL ? hw_input_open (finding->source.file, error) : NULL;

  if (input != NULL)
    finding->log = hw_log_read_input (input, &finding->source, &finding->draft, job, error);
}

static void
study_log (Finding *finding)
{
  const HwLog *log = finding->log;
  const HwFit fit = hw_fit (log);
  g_auto (GStrv) warnings = hw_fit_warnings (log, &fit);
  g_autoptr (HwTable) table = hw_fit_tabulate (&fit);
  g_autofree char *description = hw_log_describe (log), *pattern = hw_fit_describe (&fit);

  for (guint row = 0; row < hw_table_n_rows (table); row++)
    hw_news_add (&finding->news, hw_table_display (table, row, 0), hw_table_display (table, row, 1),
                 NULL);
  /* xgettext:no-c-format */
  finding->news.method = g_strdup (_ ("These are estimates; ± gives 95% intervals."));
  finding->description = g_strconcat (pattern, pattern[0] != '\0' ? "\n" : "", description, " ",
                                      hw_log_reminder (log), NULL);
  finding->warnings = g_strjoinv ("\n", warnings);
  finding->changes = hw_fit_adopt (finding->scenario, &fit, log, &finding->source);
  finding->figures[0] = hw_plot_fitted_traffic (&fit);
  finding->figures[1] = hw_plot_fitted_service (&fit, &log->record);
  finding->figures[finding->figures[1] != NULL ? 2 : 1] = hw_plot_fitted_dispersion (&fit);
}

static gpointer
work (gpointer data, gpointer workspace, HwJob *job, GError **error)
{
  Finding *finding = data;

  read_log (finding, job, &finding->failure);
  if (!hw_error_tolerate (&finding->failure, error))
    return NULL;
  if (finding->log != NULL)
    study_log (finding);
  return g_atomic_rc_box_acquire (finding);
}

/* What a column is taken for; or "". */
static const char *
name_use (const HwLogLayout *layout, int column)
{
  const gboolean has_counts = hw_log_layout_has (layout, HW_ROLE_COUNT);
  const char *const names[HW_N_ROLES] = { has_counts ? _ ("Interval") : _ ("Arrival"),
                                          _ ("Gap"),
                                          has_counts && !layout->has_total_services
                                              ? _ ("Mean service")
                                              : _ ("Service"),
                                          _ ("Start of service"),
                                          _ ("End of service"),
                                          _ ("Time in the queue"),
                                          _ ("Number who came"),
                                          _ ("Number served") };

  for (HwRole role = 0; role < HW_N_ROLES; role++)
    if (layout->parts[role].column == column || layout->parts[role].joined == column)
      return layout->parts[role].joined == column && role != HW_ROLE_COUNT ? _ ("Date")
                                                                           : names[role];
  return "";
}

/* The columns in use come first, so that they are in view. */
static void
show_preview (HwImportDialog *self, const HwLogOutline *outline, const HwLogLayout *layout)
{
  g_autoptr (HwTable) table = hw_table_new (NULL, NULL);
  int shown[MOST_PREVIEWED], n_shown = 0;

  for (int is_used = TRUE; is_used >= FALSE; is_used--)
    for (int i = 0; i < outline->n_columns && n_shown < MOST_PREVIEWED; i++)
      if (hw_log_layout_uses (layout, i) == is_used)
        shown[n_shown++] = i;
  for (int row = -1; row < outline->n_previewed; row++)
    for (int k = 0; k < n_shown; k++)
      {
        const HwLogColumn *column = &outline->columns[shown[k]];
        g_autofree char *name = column->heading[0] != '\0'
                                    ? hw_text_excerpt (column->heading)
                                    : hw_log_outline_quote (outline, shown[k]);
        const char *use = name_use (layout, shown[k]);
        g_autofree char *markup =
            row < 0
                ? g_markup_printf_escaped ("<i>%s</i>\n%s", use, name)
                : g_markup_printf_escaped (use[0] != '\0' ? "%s" : "<span alpha=\"65%%\">%s</span>",
                                           column->preview[row]);

        (row < 0 ? hw_table_add_column : hw_table_add_text) (table, markup);
      }
  hw_table_view_show (self->preview, table);
}

static void
show_text (GtkLabel *label, const char *text)
{
  g_autofree char *plain = hw_text_without_options (text != NULL ? text : "");

  gtk_label_set_label (label, plain);
  gtk_widget_set_visible (GTK_WIDGET (label), plain[0] != '\0');
}

static void
deliver (gpointer owner, gpointer data, const GError *error)
{
  HwImportDialog *self = owner;
  Finding *finding = data;

  g_return_if_fail (error == NULL);

  /* It answers choices that have changed since. */
  if (hw_runner_is_busy (self->runner))
    return;

  g_autofree char *problem =
      finding->failure != NULL
          ? g_strdup_printf (_ ("The log cannot be read yet: %s"), finding->failure->message)
          : NULL;

  if (finding->draft.outline != NULL)
    show_preview (self, finding->draft.outline, &finding->draft.layout);
  hw_log_form_show (self->form, &finding->draft);
  gtk_widget_set_visible (self->first_rows, finding->draft.outline != NULL);
  if (finding->draft.outline != NULL || finding->draft.sheets != NULL
      || self->source.conditions[0] != '\0')
    gtk_widget_set_visible (self->choices, TRUE);
  show_text (self->problem, problem);
  gtk_widget_set_visible (self->findings, problem == NULL);
  if (problem != NULL)
    return;

  show_text (self->description, finding->description);
  show_text (self->warnings, finding->warnings);
  show_text (self->changes, finding->changes);
  hw_headlines_show (self->headlines, &finding->news, self->method, FALSE, FALSE);
  for (int i = 0; i < N_PLOTS; i++)
    {
      HwPlotView *view = i == 0 ? self->traffic : i == 1 ? self->second : self->third;

      gtk_widget_set_visible (GTK_WIDGET (view), finding->figures[i] != NULL);
      if (finding->figures[i] != NULL)
        hw_plot_view_set_figure (view, finding->figures[i]);
    }
  gtk_widget_set_visible (self->plots, finding->figures[0] != NULL || finding->figures[1] != NULL);
  self->offer = g_steal_pointer (&finding->scenario);
  gtk_widget_set_sensitive (self->use, TRUE);
}

static void
submit (HwImportDialog *self)
{
  Finding *finding = g_atomic_rc_box_new0 (Finding);

  hw_log_source_copy (&finding->source, &self->source);
  finding->scenario = hw_document_dup_scenario (self->document);
  g_clear_pointer (&self->offer, hw_scenario_free);
  gtk_widget_set_sensitive (self->use, FALSE);
  hw_runner_submit (self->runner, finding);
}

static void
on_status (HwImportDialog *self)
{
  gtk_widget_set_visible (GTK_WIDGET (self->progress), hw_runner_is_slow (self->runner));
  gtk_progress_bar_set_fraction (self->progress, hw_runner_get_progress (self->runner));
}

static void
on_use (HwImportDialog *self)
{
  if (!hw_typing_finish (GTK_WIDGET (self)) || self->offer == NULL)
    return;

  GtkWidget *parent = GTK_WIDGET (gtk_window_get_transient_for (GTK_WINDOW (self)));
  const gboolean can_replay = g_str_equal (self->offer->log.file, self->source.file);

  hw_document_replace (self->document, g_steal_pointer (&self->offer));
  if (can_replay)
    gtk_widget_activate_action (parent, "win.plan", NULL);
  else
    gtk_widget_activate_action (parent, "win.page", "s", "explore");
  gtk_window_close (GTK_WINDOW (self));
}

static void
hw_import_dialog_dispose (GObject *object)
{
  HwImportDialog *self = HW_IMPORT_DIALOG (object);

  gtk_window_set_focus (GTK_WINDOW (self), NULL);
  hw_runner_dismiss (&self->runner);
  G_OBJECT_CLASS (hw_import_dialog_parent_class)->dispose (object);
  hw_log_source_clear (&self->source);
  g_clear_pointer (&self->offer, hw_scenario_free);
  g_clear_object (&self->document);
}

static void
hw_import_dialog_class_init (HwImportDialogClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->dispose = hw_import_dialog_dispose;
  g_type_ensure (HW_TYPE_HEADLINES);
  g_type_ensure (HW_TYPE_LOG_FORM);
  g_type_ensure (HW_TYPE_PAIR);
  g_type_ensure (HW_TYPE_PLOT_VIEW);
  g_type_ensure (HW_TYPE_TABLE_VIEW);
  gtk_widget_class_set_template_from_resource (widget_class,
                                               HW_RESOURCE ("import/hw-import-dialog.ui"));
  gtk_widget_class_bind_template_child (widget_class, HwImportDialog, heading);
  gtk_widget_class_bind_template_child (widget_class, HwImportDialog, use);
  gtk_widget_class_bind_template_child (widget_class, HwImportDialog, choices);
  gtk_widget_class_bind_template_child (widget_class, HwImportDialog, findings);
  gtk_widget_class_bind_template_child (widget_class, HwImportDialog, plots);
  gtk_widget_class_bind_template_child (widget_class, HwImportDialog, progress);
  gtk_widget_class_bind_template_child (widget_class, HwImportDialog, preview);
  gtk_widget_class_bind_template_child (widget_class, HwImportDialog, form);
  gtk_widget_class_bind_template_child (widget_class, HwImportDialog, problem);
  gtk_widget_class_bind_template_child (widget_class, HwImportDialog, description);
  gtk_widget_class_bind_template_child (widget_class, HwImportDialog, method);
  gtk_widget_class_bind_template_child (widget_class, HwImportDialog, warnings);
  gtk_widget_class_bind_template_child (widget_class, HwImportDialog, changes);
  gtk_widget_class_bind_template_child (widget_class, HwImportDialog, headlines);
  gtk_widget_class_bind_template_child (widget_class, HwImportDialog, traffic);
  gtk_widget_class_bind_template_child (widget_class, HwImportDialog, second);
  gtk_widget_class_bind_template_child (widget_class, HwImportDialog, third);
  gtk_widget_class_bind_template_child (widget_class, HwImportDialog, first_rows);
  gtk_widget_class_bind_template_callback (widget_class, submit);
  gtk_widget_class_bind_template_callback (widget_class, on_use);
}

static void
hw_import_dialog_init (HwImportDialog *self)
{
  static const HwWork importing = { work, deliver, finding_unref, finding_unref };

  gtk_widget_init_template (GTK_WIDGET (self));
  self->runner = hw_runner_new (&importing, self);
  g_signal_connect_swapped (self->runner, "status", G_CALLBACK (on_status), self);
}

void
hw_import_dialog_show (GtkWindow *parent, HwDocument *document, const HwLogSource *source)
{
  HwImportDialog *self = g_object_new (HW_TYPE_IMPORT_DIALOG, "transient-for", parent, NULL);
  g_autofree char *name = hw_log_source_name (source);

  self->document = g_object_ref (document);
  hw_document_offer_surge (document, FALSE); /* or it would go into the new scenario */
  hw_log_source_copy (&self->source, source);
  hw_plot_view_attach (self->traffic, document);
  hw_plot_view_attach (self->second, document);
  hw_plot_view_attach (self->third, document);
  hw_log_form_attach (self->form, &self->source);
  adw_window_title_set_subtitle (self->heading, name);
  hw_typing_guard (GTK_WINDOW (self));
  submit (self);
  gtk_window_present (GTK_WINDOW (self));
}
