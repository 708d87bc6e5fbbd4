#include "app/sidebar/hw-slider.h"

#include <glib/gi18n.h>
#include <math.h>

#include "app/widgets/hw-number-entry.h"
#include "app/widgets/hw-toast.h"
#include "app/widgets/hw-wheel.h"
#include "app/widgets/hw-widgets.h"
#include "model/hw-model-edit.h"
#include "model/hw-model-text.h"
#include "model/hw-policy.h"
#include "scenario/hw-field.h"

/* What is useful in class. A slider stretches for anything beyond. */
#define LEAST_LOAD 0.1
#define LIGHT_LOAD 0.01
#define MOST_STABLE_LOAD 0.99

struct _HwSlider
{
  GtkGrid parent_instance;

  GtkLabel *name;
  HwNumberEntry *entry;
  GtkRange *scale;
  GtkAdjustment *adjustment;

  HwDocument *document;
  HwParameter parameter;
  const HwParameterInfo *info; /* of that */
  int index;
  gboolean refreshing;
  gboolean marked;
  gboolean is_main;       /* it is one of the first four */
  gboolean is_staged;     /* a lesson has put it below the plots */
  gboolean is_stepping;   /* by a key */
  const char *level_name; /* that its labels have; interned */
};

G_DEFINE_FINAL_TYPE (HwSlider, hw_slider, GTK_TYPE_GRID)

static double
stretch (double usual, double value)
{
  const double unit = pow (10, floor (log10 (value))) / 2;

  return value <= usual ? usual : ceil (1.25 * value / unit) * unit;
}

/* With identical servers, one more and one fewer are within reach. */
static void
choose_ends_of_load (const HwSlider *self, const HwModel *model, double most, double *low,
                     double *high)
{
  const double load = hw_model_load (model, self->index),
               servers = model->pool.servers[self->index];
  const gboolean counts = model->pool.identical_servers;
  const double below = counts ? load * servers / (servers + 1) : load,
               above = counts ? load * servers / MAX (1, servers - 1) : load;

  *low = below < LEAST_LOAD ? MIN (LIGHT_LOAD, load) : LEAST_LOAD;
  *high =
      most < 1 ? MAX (MOST_STABLE_LOAD, load) : MIN (most, stretch (self->info->slider_end, above));
}

static void
choose_ends (HwSlider *self, const HwModel *model, double most, double *low, double *high)
{
  const HwParameterInfo *info = self->info;
  const double value = hw_model_get (model, self->parameter, self->index);

  *low = info->range.least;
  switch (self->parameter == HW_PARAMETER_LAMBDA ? HW_SCALE_SERVICE_TIME : info->scale)
    {
    case HW_SCALE_LOAD:
      choose_ends_of_load (self, model, most, low, high);
      break;
    case HW_SCALE_SERVICE_TIME:
      *high = MAX (value, MIN (MOST_STABLE_LOAD * most, value > 0 ? 4 * value : 1));
      *low = MIN (value, *high / 20);
      break;
    case HW_SCALE_TIME:
      *high =
          MIN (most, stretch (info->slider_end * pow (10, -round (log10 (hw_model_pace (model)))),
                              value));

      /* A drag to 0 would remove it. */
      *low = *low > 0 ? MIN (value, *high / 100) : 0;
      break;
    case HW_SCALE_DELAY:
      *high = stretch (info->slider_end * pow (10, -round (log10 (hw_model_mu (model, 0)))), value);
      *low = *low > 0 ? MIN (value, *high / 100) : 0;
      break;
    case HW_SCALE_THRESHOLD: /* so the gap between the knobs of u and l is the band */
      *high = MIN (HW_MAX_UPPER, stretch (info->slider_end, model->policy.upper[self->index]))
              + (self->parameter == HW_PARAMETER_LOWER);
      *low = self->parameter == HW_PARAMETER_UPPER ? MIN (value, hw_policy_lowest_upper (model))
                                                   : *low;
      break;
    default:
      *high = MIN (info->range.most, stretch (info->slider_end, value));
      if (self->parameter == HW_PARAMETER_TARGET)
        *low = MIN (value, *high / 100);
      break;
    }

  /* Nothing shifts under the pointer. */
  if (hw_document_is_pressed (self->document)
      && value >= gtk_adjustment_get_lower (self->adjustment)
      && value <= gtk_adjustment_get_upper (self->adjustment))
    {
      *low = gtk_adjustment_get_lower (self->adjustment);
      *high = gtk_adjustment_get_upper (self->adjustment);
    }
}

static gboolean
is_whole (const HwSlider *self)
{
  return (self->info->range.flags & HW_NUMBER_WHOLE) != 0;
}

/* About a hundredth of the scale, as a power of ten. */
static double
step_of (const HwSlider *self, double high)
{
  if (is_whole (self))
    return 1;
  if (self->info->scale == HW_SCALE_LOAD)
    return 0.01;
  return self->info->scale == HW_SCALE_CV ? HW_MIN_CV : pow (10, floor (log10 (high / 50)));
}

static void
set_names (HwSlider *self, const HwModel *model)
{
  const gboolean is_load = self->parameter == HW_PARAMETER_RHO;
  const gboolean of_level = is_load || self->parameter == HW_PARAMETER_SERVERS;
  const int level = self->index + (self->info->scale == HW_SCALE_THRESHOLD);
  const gboolean is_alone = self->is_staged && of_level && model->policy.is_fixed;
  const char *level_name = is_alone ? "" : hw_level_name (model, level);
  const HwField *field = is_alone ? hw_field_find (hw_fields, is_load ? "rho" : "servers", NULL)
                                  : hw_field_of (self->parameter, self->index);

  if (level_name == self->level_name)
    return;
  self->level_name = level_name;

  const char *const short_names[] = { [HW_PARAMETER_RHO] = _ ("Load"),
                                      [HW_PARAMETER_UPPER] = _ ("Speed up above"),
                                      [HW_PARAMETER_LOWER] = _ ("Slow down below"),
                                      [HW_PARAMETER_SERVERS] = _ ("Servers") };
  /* Translators: %s is such as "10 servers". */
  g_autofree char *load_on = g_strdup_printf (_ ("Load on %s"), level_name);
  const char *name = level >= 2 ? short_names[self->parameter]
                     : is_load && !is_alone && hw_level_goes_by_servers (model, level)
                         ? load_on
                         : _ (field->label);
  g_autofree char *symbol = level >= 2 ? g_strdup_printf ("%s<sub>%d</sub>",
                                                          is_load    ? "ρ"
                                                          : of_level ? "c"
                                                                     : field->symbol,
                                                          self->index + 1)
                                       : g_strdup (field->symbol != NULL ? field->symbol : "");
  g_autofree char *spoken =
      level >= 2 ? g_strdup_printf ("%s: %s", level_name, name) : g_strdup (name);
  g_autofree char *escaped = g_markup_escape_text (name, -1);
  g_autofree char *markup = g_strdup_printf ("%s  <b><i>%s</i></b>", escaped, symbol);
  /* Translators: the name of the field beside a slider. */
  g_autofree char *field_name = g_strdup_printf (_ ("%s, exact value"), spoken);

  gtk_label_set_label (self->name, markup);
  hw_set_accessible_name (self->scale, spoken);
  hw_set_accessible_name (self->entry, field_name);
  gtk_widget_set_tooltip_text (
      GTK_WIDGET (self->name),
      level >= 2 ? NULL
      : self->parameter == HW_PARAMETER_SERVICE_TIME
          ? _ ("The mean time of one service. Levels that differ in their servers all get this "
               "time; otherwise they keep their proportions.")
      : name == load_on
          ? _ ("The work that arrives, over what these servers can do. Lower it to add servers.")
          : _ (field->help));
}

static void
refresh (HwSlider *self)
{
  const HwModel *model = &hw_document_get (self->document)->model;
  const gboolean is_load = self->parameter == HW_PARAMETER_RHO;
  const gboolean is_shown =
      hw_model_heeds (model, self->parameter, self->index)
      && (self->parameter != HW_PARAMETER_PATIENCE || hw_model_has_patience (model))
      && (self->parameter != HW_PARAMETER_COOLDOWN || self->is_staged
          || self->is_main == hw_model_has_target (model))
      && (self->parameter != HW_PARAMETER_CAPACITY || !self->is_staged || model->pool.capacity > 0)
      && (self->parameter != HW_PARAMETER_ARRIVAL_CV || !hw_model_has_bursts (model));

  gtk_widget_set_visible (GTK_WIDGET (self), is_shown);
  gtk_widget_set_sensitive (
      GTK_WIDGET (self),
      hw_stage_frees (hw_document_get_stage (self->document), self->parameter, self->index));
  if (!is_shown)
    return;

  set_names (self, model);
  gtk_range_set_round_digits (self->scale, is_load && !model->pool.identical_servers ? 2
                                           : is_whole (self)                         ? 0
                                                                                     : -1);

  const double value = hw_model_get (model, self->parameter, self->index);

  HwRange range = { .flags = self->info->range.flags };
  double low, high;

  hw_model_reach (model, self->parameter, self->index, &range.least, &range.most);
  choose_ends (self, model, range.most, &low, &high);

  const double step = step_of (self, high);

  self->refreshing = TRUE;
  hw_number_entry_set_range (self->entry, range);
  hw_number_entry_set_reason (self->entry, hw_describe_limit (model, self->parameter, self->index));
  hw_number_entry_set_value (self->entry, value,
                             is_load           ? hw_load_digits (value)
                             : is_whole (self) ? 10
                                               : 4);
  gtk_adjustment_configure (self->adjustment, value, low, high, step, 10 * step, 0);
  if (is_load && self->marked != (high > 1))
    {
      self->marked = high > 1;
      gtk_scale_clear_marks (GTK_SCALE (self->scale));
      if (self->marked)
        gtk_scale_add_mark (GTK_SCALE (self->scale), 1, GTK_POS_BOTTOM, NULL);
    }
  self->refreshing = FALSE;
}

/* Who adds servers to a queue that had one means more of the same, unless the levels were given
 * rates of their own. A lesson means what it says. */
static gboolean
begins_pool (const HwSlider *self, double value)
{
  const HwScenario *scenario = hw_document_get (self->document);
  const HwModel *model = &scenario->model;

  for (int m = 0; m < model->pool.n_levels; m++)
    if (model->pool.servers[m] != 1)
      return FALSE;
  return self->parameter == HW_PARAMETER_SERVERS && value != 1 && !model->pool.identical_servers
         && !hw_document_get_stage (self->document)->is_set
         && (!hw_model_holds_rate (model, 0) || hw_scenario_has_log (scenario));
}

static void
move (HwSlider *self, double value, gconstpointer source)
{
  HwModel model = hw_document_get (self->document)->model;
  const gboolean is_new_pool = begins_pool (self, value);

  if (is_new_pool)
    hw_model_set_identical_servers (&model, TRUE);
  hw_model_move (&model, self->parameter, self->index, value);
  hw_document_set_model (self->document, &model, source);
  if (is_new_pool && model.pool.identical_servers)
    {
      g_autofree char *time = hw_number_with_unit (1 / hw_model_mu (&model, 0), HW_UNIT_TIME,
                                                   hw_document_get (self->document)->time_unit);

      hw_toast (GTK_WIDGET (self), _ ("All servers are now alike, with a service time of %s"),
                time);
    }
}

static void
on_typed (HwSlider *self, double value)
{
  HwModel model = hw_document_get (self->document)->model;

  /* A load that is typed is given, and so held. */
  if (self->parameter == HW_PARAMETER_RHO && !model.pool.identical_servers)
    {
      hw_model_set_load (&model, self->index, value);
      hw_document_set_model (self->document, &model, NULL);
      return;
    }

  move (self, value, NULL);
  refresh (self);
  if (self->info->scale == HW_SCALE_CV
      && hw_model_get (&hw_document_get (self->document)->model, self->parameter, 0) != value)
    hw_toast (GTK_WIDGET (self), _ ("A CV is 0, or at least %g."), HW_MIN_CV);
}

/* A step of the keyboard or the wheel is at least one of the identical servers. */
static double
load_after_step (const HwSlider *self, double value)
{
  const HwModel *model = &hw_document_get (self->document)->model;
  const double load = hw_model_load (model, self->index),
               servers = model->pool.servers[self->index];

  if (self->parameter != HW_PARAMETER_RHO || !model->pool.identical_servers || value == load
      || (hw_document_is_pressed (self->document) && !self->is_stepping))
    return value;
  return value < load ? MIN (value, load * servers / (servers + 1))
                      : MAX (value, load * servers / MAX (1, servers - 1));
}

static gboolean
on_change_value (HwSlider *self, GtkScrollType how)
{
  self->is_stepping = how != GTK_SCROLL_JUMP;
  return FALSE;
}

static void
on_moved (HwSlider *self)
{
  if (self->refreshing)
    return;

  const double step = gtk_adjustment_get_step_increment (self->adjustment);
  const double value = gtk_adjustment_get_value (self->adjustment), steps = round (value / step);
  const double rounded = step < 1 ? steps / round (1 / step) : steps * step;

  move (self,
        self->info->is_real || self->parameter == HW_PARAMETER_SERVICE_TIME
                || self->parameter == HW_PARAMETER_LAMBDA
            ? MAX (rounded, gtk_adjustment_get_lower (self->adjustment))
            : load_after_step (self, value),
        self);

  /* If the model could not follow, the knob goes back. */
  if (hw_model_get (&hw_document_get (self->document)->model, self->parameter, self->index)
      != gtk_adjustment_get_value (self->adjustment))
    refresh (self);
}

static void
hw_slider_class_init (HwSliderClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  g_type_ensure (HW_TYPE_NUMBER_ENTRY);
  gtk_widget_class_set_template_from_resource (widget_class, HW_RESOURCE ("sidebar/hw-slider.ui"));
  gtk_widget_class_bind_template_child (widget_class, HwSlider, name);
  gtk_widget_class_bind_template_child (widget_class, HwSlider, entry);
  gtk_widget_class_bind_template_child (widget_class, HwSlider, scale);
  gtk_widget_class_bind_template_child (widget_class, HwSlider, adjustment);
  gtk_widget_class_bind_template_callback (widget_class, on_typed);
  gtk_widget_class_bind_template_callback (widget_class, on_moved);
}

static void
hw_slider_init (HwSlider *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  hw_wheel_tame (self->scale);
  g_signal_connect_swapped (self->scale, "change-value", G_CALLBACK (on_change_value), self);
}

GtkWidget *
hw_slider_new (HwDocument *document, HwParameter parameter, int index)
{
  HwSlider *self = g_object_new (HW_TYPE_SLIDER, NULL);

  self->document = document;
  self->parameter = parameter;
  self->info = hw_parameter_info (parameter);
  self->index = index;

  hw_document_watch (document, G_CALLBACK (refresh), self);
  return GTK_WIDGET (self);
}

void
hw_slider_add_main (GtkGrid *grid, GtkPositionType side, HwDocument *document)
{
  static const HwFault sliders[] = { { HW_PARAMETER_RHO, 0 },      { HW_PARAMETER_RHO, 1 },
                                     { HW_PARAMETER_UPPER },       { HW_PARAMETER_LOWER },
                                     { HW_PARAMETER_TARGET },      { HW_PARAMETER_MIN_SERVERS },
                                     { HW_PARAMETER_MAX_SERVERS }, { HW_PARAMETER_COOLDOWN } };

  for (gsize i = 0; i < G_N_ELEMENTS (sliders); i++)
    {
      HwSlider *slider =
          HW_SLIDER (hw_slider_new (document, sliders[i].parameter, sliders[i].index));

      slider->is_main = TRUE;
      refresh (slider);
      gtk_grid_attach_next_to (grid, GTK_WIDGET (slider), NULL, side, 1, 1);
    }
}

void
hw_slider_add_staged (GtkGrid *grid, const HwStage *stage, HwDocument *document)
{
  for (int i = 0; i < stage->n_sliders; i++)
    {
      HwSlider *slider = HW_SLIDER (
          hw_slider_new (document, stage->sliders[i].parameter, stage->sliders[i].index));

      slider->is_staged = TRUE;
      refresh (slider);
      gtk_grid_attach_next_to (grid, GTK_WIDGET (slider), NULL, GTK_POS_RIGHT, 1, 1);
    }
}

void
hw_slider_add_group (GtkBox *box, HwParameterGroup group, HwDocument *document)
{
  for (HwParameter parameter = 0; parameter < HW_N_PARAMETERS; parameter++)
    if (hw_parameter_is_free (parameter) && hw_parameter_info (parameter)->scale != HW_SCALE_NONE
        && hw_parameter_info (parameter)->group == group)
      gtk_box_append (box, hw_slider_new (document, parameter, 0));
}

void
hw_slider_focus_first (GtkGrid *grid)
{
  for (GtkWidget *child = gtk_widget_get_first_child (GTK_WIDGET (grid)); child != NULL;
       child = gtk_widget_get_next_sibling (child))
    if (gtk_widget_get_visible (child)
        && gtk_widget_grab_focus (GTK_WIDGET (HW_SLIDER (child)->scale)))
      return;
}
