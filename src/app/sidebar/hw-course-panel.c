#include "app/sidebar/hw-course-panel.h"

#include <glib/gi18n.h>
#include <math.h>

#include "app/document/hw-runner.h"
#include "app/widgets/hw-number-entry.h"
#include "app/widgets/hw-toast.h"
#include "app/widgets/hw-widgets.h"
#include "model/hw-traffic-edit.h"
#include "scenario/hw-field.h"
#include "study/hw-fit-adopt.h"

enum
{
  COLUMN_TIME,
  COLUMN_FACTOR,
  COLUMN_REMOVE,
};

struct _HwCoursePanel
{
  GtkBox parent_instance;

  HwNumberEntry *backlog, *until, *period;
  GtkWidget *add, *offer;
  GtkButton *from_log;
  GtkExpander *expander;
  GtkGrid *steps; /* its first row has the headings */

  HwDocument *document;
  int n_rows;
  HwRunner *fitter;
  char *subject; /* of its last request */
};

G_DEFINE_FINAL_TYPE (HwCoursePanel, hw_course_panel, GTK_TYPE_BOX)

static int
step_of (HwCoursePanel *self, gpointer widget)
{
  int row;

  gtk_grid_query_child (self->steps, widget, NULL, &row, NULL, NULL);
  return row - 1;
}

static void
on_time_typed (HwCoursePanel *self, double time, HwNumberEntry *entry)
{
  HwScenario *scenario = hw_document_dup_scenario (self->document);

  hw_traffic_move_step (&scenario->traffic, step_of (self, entry), time);
  hw_document_commit (self->document, scenario, NULL);
}

static void
on_factor_typed (HwCoursePanel *self, double factor, HwNumberEntry *entry)
{
  HwScenario *scenario = hw_document_dup_scenario (self->document);

  scenario->traffic.steps[step_of (self, entry)].factor = factor;
  hw_document_commit (self->document, scenario, NULL);
}

static void
on_remove (HwCoursePanel *self, GtkWidget *button)
{
  HwScenario *scenario = hw_document_dup_scenario (self->document);

  hw_traffic_remove_step (&scenario->traffic, step_of (self, button));
  hw_document_commit (self->document, scenario, NULL);
}

/* It follows the last one, before the end of what is shown. */
static void
on_add (HwCoursePanel *self)
{
  HwScenario *scenario = hw_document_dup_scenario (self->document);
  HwTraffic *traffic = &scenario->traffic;
  const double last = traffic->n_steps > 0 ? traffic->steps[traffic->n_steps - 1].time : 0;
  const double end =
      traffic->period > 0 ? traffic->period : MAX (hw_scenario_horizon (scenario), 2 * last);
  const double time = last + (end - last) / 4, rounded = hw_number_round (time, 2);

  hw_traffic_split (traffic, rounded > last && rounded < end ? rounded : time);
  hw_document_commit (self->document, scenario, NULL);
}

static void
add_entry (HwCoursePanel *self, int column, const char *name, GCallback typed)
{
  HwNumberEntry *entry = g_object_new (HW_TYPE_NUMBER_ENTRY, "width-chars", 5, "max-width-chars", 5,
                                       "hexpand", TRUE, NULL);

  hw_set_accessible_name (entry, name);
  hw_number_entry_set_range (entry, (HwRange){ 0, HW_MAX_FACTOR, HW_NUMBER_PERCENT });
  g_signal_connect_swapped (entry, "committed", typed, self);
  gtk_grid_attach (self->steps, GTK_WIDGET (entry), column, self->n_rows, 1, 1);
}

static void
add_row (HwCoursePanel *self)
{
  const int number = ++self->n_rows;
  g_autofree char *time = g_strdup_printf (_ ("Time of step %d"), number),
                  *factor = g_strdup_printf (_ ("Factor of step %d"), number);
  g_autofree char *removal = g_strdup_printf (_ ("Remove Step %d"), number);
  GtkWidget *button = g_object_new (GTK_TYPE_BUTTON, "icon-name", "list-remove-symbolic",
                                    "has-frame", FALSE, "tooltip-text", removal, NULL);

  add_entry (self, COLUMN_TIME, time, G_CALLBACK (on_time_typed));
  add_entry (self, COLUMN_FACTOR, factor, G_CALLBACK (on_factor_typed));
  hw_set_accessible_name (button, removal);
  g_signal_connect_swapped (button, "clicked", G_CALLBACK (on_remove), self);
  gtk_grid_attach (self->steps, button, COLUMN_REMOVE, number, 1, 1);
}

/* There may be hundreds, so they are made only while they are open. */
static void
show_steps (HwCoursePanel *self, const HwTraffic *traffic)
{
  const int wanted = gtk_expander_get_expanded (self->expander) ? traffic->n_steps : 0;

  while (self->n_rows > wanted)
    gtk_grid_remove_row (self->steps, self->n_rows--);
  while (self->n_rows < wanted)
    add_row (self);
  for (int i = 0; i < wanted; i++)
    {
      HwNumberEntry *time =
          HW_NUMBER_ENTRY (gtk_grid_get_child_at (self->steps, COLUMN_TIME, i + 1));

      hw_number_entry_set_range (time, hw_traffic_reach (traffic, i));
      hw_number_entry_set_reason (time, _ ("The steps must stay in order, and within any period."));
      hw_number_entry_set_value (time, traffic->steps[i].time, 6);
      hw_number_entry_set_value (
          HW_NUMBER_ENTRY (gtk_grid_get_child_at (self->steps, COLUMN_FACTOR, i + 1)),
          traffic->steps[i].factor, 4);
    }
  gtk_widget_set_visible (GTK_WIDGET (self->steps), wanted > 0);
  gtk_widget_set_sensitive (self->add, traffic->n_steps < HW_MAX_STEPS);
}

/* A log that is still being read is no longer wanted when this changes. */
static char *
subject_of (const HwScenario *scenario)
{
  g_autofree char *log = hw_log_source_fingerprint (&scenario->log),
                  *traffic = hw_traffic_fingerprint (&scenario->traffic);

  return g_strjoin (" ", log, traffic, NULL);
}

static void
refresh (HwCoursePanel *self)
{
  const HwScenario *scenario = hw_document_get (self->document);
  const HwTraffic *traffic = &scenario->traffic;
  const double last = traffic->n_steps > 0 ? traffic->steps[traffic->n_steps - 1].time : 0;

  hw_number_entry_set_value (self->backlog,
                             traffic->backlog.is_set ? (double) traffic->backlog.value : NAN, 6);
  hw_number_entry_set_value (self->until, scenario->until > 0 ? scenario->until : NAN, 6);
  hw_number_entry_set_value (self->period, traffic->period > 0 ? traffic->period : NAN, 6);
  hw_number_entry_set_range (self->period,
                             (HwRange){ MAX (1e-12, last * (1 + 1e-9)), HW_LATEST, 0 });
  gtk_widget_set_visible (gtk_widget_get_parent (GTK_WIDGET (self->period)),
                          traffic->n_steps > 0 || traffic->period > 0);
  gtk_widget_set_visible (GTK_WIDGET (self->from_log), hw_scenario_has_log (scenario));
  gtk_widget_set_visible (self->offer, hw_document_shows_surge (self->document));
  show_steps (self, traffic);

  g_autofree char *subject = hw_runner_is_busy (self->fitter) ? subject_of (scenario) : NULL;

  if (subject != NULL && !g_str_equal (subject, self->subject))
    hw_runner_cancel (self->fitter);
}

/* These three get NaN for a field that was emptied. */

static void
on_backlog_typed (HwCoursePanel *self, double backlog)
{
  HwScenario *scenario = hw_document_dup_scenario (self->document);

  scenario->traffic.backlog =
      isnan (backlog) ? (HwCount){ FALSE } : (HwCount){ TRUE, (int) backlog };
  hw_document_commit (self->document, scenario, NULL);
}

static void
on_until_typed (HwCoursePanel *self, double until)
{
  HwScenario *scenario = hw_document_dup_scenario (self->document);

  scenario->until = fmax (0, until);
  hw_document_commit (self->document, scenario, NULL);
}

static void
on_period_typed (HwCoursePanel *self, double period)
{
  HwScenario *scenario = hw_document_dup_scenario (self->document);

  scenario->traffic.period = fmax (0, period);
  hw_document_commit (self->document, scenario, NULL);
}

/* Takes @scenario, whose traffic is new, so that the plots' ranges no longer suit. */
static void
commit_afresh (HwCoursePanel *self, HwScenario *scenario)
{
  for (HwSlot slot = HW_SLOT_COURSE; slot <= HW_SLOT_SERVICE; slot++)
    scenario->plots[slot] = hw_plot_spec (scenario->plots[slot].kind);
  hw_document_commit (self->document, scenario, NULL);
}

static void
on_pattern (GtkWidget *widget, const char *action, GVariant *pattern)
{
  HwCoursePanel *self = HW_COURSE_PANEL (widget);

  hw_document_offer_surge (self->document, FALSE);

  HwScenario *scenario = hw_document_dup_scenario (self->document);

  hw_scenario_set_pattern (scenario, (HwPattern) g_variant_get_int32 (pattern));
  commit_afresh (self, scenario);
}

static gpointer
fit_log (gpointer scenario, gpointer workspace, HwJob *job, GError **error)
{
  g_autoptr (HwLog) log = hw_log_read (&((const HwScenario *) scenario)->log, job, error);

  if (log == NULL || !hw_log_check_arrivals (log, error))
    return NULL;

  const HwFit fit = hw_fit (log);

  return g_memdup2 (&fit, sizeof fit);
}

static void
deliver_fit (gpointer owner, gpointer fit, const GError *error)
{
  HwCoursePanel *self = owner;

  if (error != NULL)
    {
      hw_toast (owner, "%s", error->message);
      return;
    }

  HwScenario *scenario = hw_document_dup_scenario (self->document);

  hw_fit_adopt_traffic (scenario, fit);
  if (scenario->traffic.n_steps == 0)
    hw_toast (owner, "%s", _ ("The log’s traffic is steady."));
  commit_afresh (self, scenario);
}

static void
on_from_log (HwCoursePanel *self)
{
  g_free (self->subject);
  self->subject = subject_of (hw_document_get (self->document));
  hw_runner_submit (self->fitter, hw_document_dup_scenario (self->document));
}

static void
on_fitter_status (HwCoursePanel *self)
{
  gtk_button_set_label (self->from_log,
                        hw_runner_is_slow (self->fitter) ? _ ("Working…") : _ ("From the Log"));
}

static void
hw_course_panel_dispose (GObject *object)
{
  hw_runner_dismiss (&HW_COURSE_PANEL (object)->fitter);
  g_clear_pointer (&HW_COURSE_PANEL (object)->subject, g_free);
  G_OBJECT_CLASS (hw_course_panel_parent_class)->dispose (object);
}

static void
hw_course_panel_class_init (HwCoursePanelClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->dispose = hw_course_panel_dispose;
  g_type_ensure (HW_TYPE_NUMBER_ENTRY);
  gtk_widget_class_install_action (widget_class, "course.pattern", "i", on_pattern);
  gtk_widget_class_set_template_from_resource (widget_class,
                                               HW_RESOURCE ("sidebar/hw-course-panel.ui"));
  gtk_widget_class_bind_template_child (widget_class, HwCoursePanel, backlog);
  gtk_widget_class_bind_template_child (widget_class, HwCoursePanel, until);
  gtk_widget_class_bind_template_child (widget_class, HwCoursePanel, period);
  gtk_widget_class_bind_template_child (widget_class, HwCoursePanel, add);
  gtk_widget_class_bind_template_child (widget_class, HwCoursePanel, offer);
  gtk_widget_class_bind_template_child (widget_class, HwCoursePanel, from_log);
  gtk_widget_class_bind_template_child (widget_class, HwCoursePanel, expander);
  gtk_widget_class_bind_template_child (widget_class, HwCoursePanel, steps);
  gtk_widget_class_bind_template_callback (widget_class, refresh);
  gtk_widget_class_bind_template_callback (widget_class, on_add);
  gtk_widget_class_bind_template_callback (widget_class, on_from_log);
  gtk_widget_class_bind_template_callback (widget_class, on_backlog_typed);
  gtk_widget_class_bind_template_callback (widget_class, on_until_typed);
  gtk_widget_class_bind_template_callback (widget_class, on_period_typed);
}

static void
hw_course_panel_init (HwCoursePanel *self)
{
  static const HwWork fitting = { fit_log, deliver_fit, (GDestroyNotify) hw_scenario_free, g_free };

  gtk_widget_init_template (GTK_WIDGET (self));
  self->fitter = hw_runner_new (&fitting, self);
  g_signal_connect_object (self, "unrealize", G_CALLBACK (hw_runner_cancel), self->fitter,
                           G_CONNECT_SWAPPED);
  g_signal_connect_swapped (self->fitter, "status", G_CALLBACK (on_fitter_status), self);
  hw_number_entry_set_range (self->backlog, hw_field_find (hw_fields, "backlog", NULL)->range);
  hw_number_entry_set_range (self->until, hw_field_find (hw_fields, "until", NULL)->range);
  hw_number_entry_set_reason (self->period,
                              _ ("The period must be longer than the time of the last step."));
  hw_number_entry_set_optional (self->backlog);
  hw_number_entry_set_optional (self->until);
  hw_number_entry_set_optional (self->period);
  gtk_grid_attach (self->steps, hw_label_new (_ ("From time"), "caption"), COLUMN_TIME, 0, 1, 1);
  gtk_grid_attach (self->steps, hw_label_new (_ ("Times λ"), "caption"), COLUMN_FACTOR, 0, 1, 1);
}

void
hw_course_panel_attach (HwCoursePanel *self, HwDocument *document)
{
  self->document = document;
  hw_document_watch (document, G_CALLBACK (refresh), self);
}
