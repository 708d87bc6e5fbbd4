#include "app/pages/hw-simulate-page.h"

#include <glib/gi18n.h>
#include <math.h>

#include "app/document/hw-cache-workspace.h"
#include "app/pages/hw-playback.h"
#include "app/plots/hw-plot-card.h"
#include "app/widgets/hw-compat.h"
#include "app/widgets/hw-number-entry.h"
#include "app/widgets/hw-pair.h"
#include "app/widgets/hw-table-view.h"
#include "app/widgets/hw-wheel.h"
#include "app/widgets/hw-widgets.h"
#include "scenario/hw-field.h"

#define LONGEST_FRAME 0.25 /* seconds; after a longer gap the run does not catch up */

struct _HwSimulatePage
{
  HwPage parent_instance;

  GtkToggleButton *play;
  GtkAdjustment *speed; /* the logarithm of arrivals per second */
  GtkRange *speed_scale;
  GtkLabel *speed_label, *status, *story;
  HwNumberEntry *seed, *burst_size;
  GtkDropDown *views;
  HwTableView *counters;
  GtkWidget *motion, *histograms;
  HwPlotCard *queue, *path, *chain, *numbers, *sojourns;

  HwPlayback *playback;
  char *slow_subject;   /* that the second runner was last asked for; NULL if nothing is slow */
  HwPrepared *prepared; /* its latest result; nullable */
  HwOrders orders;
  gboolean has_orders; /* that wait for the worker to be free */
  gboolean has_size;   /* of a burst; until one is typed, it is what crosses the threshold */
  gboolean has_seed;   /* that was typed; until then each run has a fresh one */
  gboolean is_cued;    /* a script has paused the run */
  int n_plays;         /* since it was reset */
  guint tick;
  gint64 last_frame;
};

G_DEFINE_FINAL_TYPE (HwSimulatePage, hw_simulate_page, HW_TYPE_PAGE)

static HwPlotCard *
card_of (HwSimulatePage *self, HwScene scene)
{
  return (HwPlotCard *[HW_N_SCENES]){ self->queue, self->path, self->chain, self->numbers,
                                      self->sojourns }[scene];
}

static double
arrivals_per_second (HwSimulatePage *self)
{
  return pow (10, gtk_adjustment_get_value (self->speed));
}

/* The run plays on while the second runner solves what is slow. */
static gpointer
make_second_request (HwPage *page, const HwScenario *scenario)
{
  HwSimulatePage *self = HW_SIMULATE_PAGE (page);
  g_autofree char *before = self->slow_subject;

  self->slow_subject =
      hw_plot_scenes_are_slow (scenario) ? hw_scenario_course_fingerprint (scenario) : NULL;
  if (self->slow_subject == NULL)
    {
      hw_runner_cancel (hw_page_get_second_runner (self));
      g_clear_pointer (&self->prepared, hw_prepared_unref);
      return NULL;
    }
  return g_strcmp0 (before, self->slow_subject) != 0 ? hw_scenario_copy (scenario) : NULL;
}

/* A runner drops a waiting request for a newer one, so orders are handed over only when it is free.
 * Meanwhile a request without orders still brings the newest model. */
static gpointer
make_request (HwPage *page, const HwScenario *scenario)
{
  HwSimulatePage *self = HW_SIMULATE_PAGE (page);
  HwOrders orders = { 0 };

  if (!hw_runner_is_busy (hw_page_get_runner (self)))
    {
      orders = self->orders;
      self->orders = (HwOrders){ 0 };
      self->has_orders = FALSE;
    }

  orders.seed = (guint32) fmax (0, hw_number_entry_get_value (self->seed));
  orders.script = hw_document_get_stage (hw_page_get_document (self))->script;
  orders.hides_numbers = hw_page_hides (self, HW_HIDE_NUMBERS);
  /* A lesson needs the room, and has its own words. */
  orders.hides_status = hw_page_is_in_lesson (self);
  orders.speed =
      self->tick != 0 && hw_motion_is_welcome (GTK_WIDGET (self)) ? arrivals_per_second (self) : 0;
  return hw_playback_request_new (self->playback, scenario, &orders, self->prepared);
}

static void
send_orders (HwSimulatePage *self)
{
  self->has_orders = TRUE;
  if (!hw_runner_is_busy (hw_page_get_runner (self)))
    hw_page_refresh (HW_PAGE (self));
}

static void
deliver_prepared (gpointer owner, gpointer prepared, const GError *error)
{
  HwSimulatePage *self = owner;

  if (error != NULL)
    return;
  g_clear_pointer (&self->prepared, hw_prepared_unref);
  self->prepared = hw_prepared_ref (prepared);
  send_orders (self);
}

static void
deliver (gpointer owner, gpointer data, const GError *error)
{
  HwSimulatePage *self = owner;
  const HwPlaybackFrame *frame = data;

  g_return_if_fail (error == NULL);

  for (HwScene scene = 0; scene < HW_N_SCENES; scene++)
    {
      hw_set_css_class (card_of (self, scene), "stale", frame->figures[scene] == NULL);
      if (frame->figures[scene] != NULL)
        hw_plot_card_set_figure (card_of (self, scene), frame->figures[scene], frame->observation);
    }
  hw_label_update (self->status, frame->status != NULL ? frame->status : "");
  gtk_widget_set_visible (GTK_WIDGET (self->status), frame->status != NULL);
  hw_table_view_show (self->counters, frame->counters);
  if (frame->is_paused)
    {
      gtk_toggle_button_set_active (self->play, FALSE);
      self->is_cued = TRUE;
    }
  if (!self->has_size)
    hw_number_entry_set_value (self->burst_size, frame->observation->usual_burst, 6);
  hw_label_update (self->story, frame->story != NULL ? frame->story : "");
  gtk_widget_set_visible (GTK_WIDGET (self->story), frame->story != NULL);
  if (self->has_orders && self->tick == 0)
    send_orders (self);
}

static gboolean
on_tick (GtkWidget *widget, GdkFrameClock *clock, gpointer data)
{
  HwSimulatePage *self = HW_SIMULATE_PAGE (widget);
  const gint64 now = gdk_frame_clock_get_frame_time (clock);
  const double seconds =
      self->last_frame > 0 ? (double) (now - self->last_frame) / G_USEC_PER_SEC : 0;

  self->last_frame = now;
  self->orders.arrivals = MIN (self->orders.arrivals + seconds * arrivals_per_second (self),
                               LONGEST_FRAME * arrivals_per_second (self));
  send_orders (self);
  return G_SOURCE_CONTINUE;
}

/* The frame clock runs only while there is something to see. */
static void
update_tick (HwSimulatePage *self)
{
  const gboolean wanted =
      gtk_toggle_button_get_active (self->play) && gtk_widget_get_mapped (GTK_WIDGET (self));

  if (wanted && self->tick == 0)
    {
      self->last_frame = 0;
      self->tick = gtk_widget_add_tick_callback (GTK_WIDGET (self), on_tick, NULL, NULL);
    }
  else if (!wanted && self->tick != 0)
    {
      gtk_widget_remove_tick_callback (GTK_WIDGET (self), self->tick);
      self->tick = 0;
      self->orders.arrivals = 0;
    }
}

static void
on_play (HwSimulatePage *self)
{
  gtk_button_set_icon_name (GTK_BUTTON (self->play), gtk_toggle_button_get_active (self->play)
                                                         ? "media-playback-pause-symbolic"
                                                         : "media-playback-start-symbolic");
  self->is_cued = FALSE;
  self->n_plays += gtk_toggle_button_get_active (self->play);
  update_tick (self);
  send_orders (self);
}

static void
on_step (HwSimulatePage *self)
{
  gtk_toggle_button_set_active (self->play, FALSE);
  self->orders.n_steps++;
  send_orders (self);
}

static guint32
fresh_seed (void)
{
  return (guint32) g_random_int_range (1, 100000);
}

static void
on_reset (HwSimulatePage *self)
{
  const HwStage *stage = hw_document_get_stage (hw_page_get_document (self));

  if (!self->has_seed)
    hw_number_entry_set_value (self->seed, stage->is_set ? stage->seed : fresh_seed (), 10);
  self->is_cued = FALSE;
  self->n_plays = gtk_toggle_button_get_active (self->play);
  self->orders = (HwOrders){ .restart = TRUE };
  send_orders (self);
}

/* An empty field asks for fresh seeds again. */
static void
on_seed (HwSimulatePage *self, double seed)
{
  self->has_seed = !isnan (seed);
  on_reset (self);
}

/* The queue carries on under a moving slider, but not into another scenario. A lesson's step
 * inherits nothing. */
static void
on_replaced (HwSimulatePage *self)
{
  const HwStage *stage = hw_document_get_stage (hw_page_get_document (self));

  if (stage->is_set)
    {
      self->has_seed = self->has_size = FALSE;
      gtk_adjustment_set_value (self->speed, log10 (stage->speed));
      gtk_drop_down_set_selected (self->views, stage->views);
    }
  gtk_toggle_button_set_active (self->play, FALSE);
  on_reset (self);
}

static void
on_views (HwSimulatePage *self)
{
  const HwViews views = gtk_drop_down_get_selected (self->views);

  gtk_widget_set_visible (GTK_WIDGET (self->path), views != HW_VIEWS_CHAIN);
  gtk_widget_set_visible (GTK_WIDGET (self->chain), views != HW_VIEWS_PATH);
  gtk_widget_set_visible (self->motion, views != HW_VIEWS_HISTOGRAMS);
  gtk_widget_set_visible (self->histograms, views >= HW_VIEWS_HISTOGRAMS);
}

void
hw_simulate_page_thin_out (HwSimulatePage *self)
{
  if (gtk_drop_down_get_selected (self->views) == HW_VIEWS_ALL)
    gtk_drop_down_set_selected (self->views, HW_VIEWS_PATH);
}

static void
on_burst (HwSimulatePage *self)
{
  self->orders.burst_size = self->has_size ? (int) hw_number_entry_get_value (self->burst_size) : 0;
  self->orders.n_bursts++;
  if (self->is_cued)
    gtk_toggle_button_set_active (self->play, TRUE);
  send_orders (self);
}

/* A script that pauses on the way has a second half, which for a marked customer is the burst. */
gboolean
hw_simulate_page_run_on (HwSimulatePage *self)
{
  const HwScript *script = &hw_document_get_stage (hw_page_get_document (self))->script;
  const HwPauses pauses = script->pauses;
  const gboolean has_second_half =
      self->n_plays == 1 && (pauses & (HW_PAUSE_JOINED | HW_PAUSE_SWITCH));

  /* Its next pause is a few seconds away. */
  if (gtk_toggle_button_get_active (self->play) && self->n_plays <= 2
      && (pauses & (self->n_plays == 1 ? HW_PAUSE_JOINED : HW_PAUSE_LEFT)))
    return TRUE;

  /* The answer speaks of the whole run, so that is hurried to its end first. */
  const double hurried = log10 (MAX (1, script->pause_after));

  if (gtk_toggle_button_get_active (self->play) && self->n_plays == 1 && pauses == 0
      && script->pause_after > 1 && gtk_adjustment_get_value (self->speed) < hurried)
    {
      gtk_adjustment_set_value (self->speed, hurried);
      return TRUE;
    }
  if (has_second_half && self->is_cued && (pauses & HW_PAUSE_JOINED))
    on_burst (self);
  else if (self->n_plays == 0 || (has_second_half && self->is_cued))
    gtk_toggle_button_set_active (self->play, TRUE);
  else
    return FALSE;
  return TRUE;
}

static void
on_burst_size (HwSimulatePage *self)
{
  self->has_size = TRUE;
}

static void
on_follow (HwSimulatePage *self)
{
  self->orders.follow = TRUE;
  send_orders (self);
}

static void
on_speed (HwSimulatePage *self)
{
  g_autofree char *number = hw_number_short (arrivals_per_second (self), 2);
  /* Translators: arrivals per second. */
  g_autofree char *text = g_strdup_printf (_ ("%s/s"), number);

  gtk_label_set_label (self->speed_label, text);
}

/* An empty queue that stands still shows nothing. */
static void
on_first_shown (HwSimulatePage *self)
{
  if (hw_page_is_in_lesson (self))
    return;
  g_signal_handlers_disconnect_by_func (self, on_first_shown, NULL);
  if (hw_motion_is_welcome (GTK_WIDGET (self)))
    gtk_toggle_button_set_active (self->play, TRUE);
}

static GtkToggleButton *
get_play_button (HwPage *page)
{
  return HW_SIMULATE_PAGE (page)->play;
}

static void
attach (HwPage *page, HwDocument *document)
{
  for (HwScene scene = 0; scene < HW_N_SCENES; scene++)
    hw_plot_card_attach_scene (card_of (HW_SIMULATE_PAGE (page), scene), document, scene);
  g_signal_connect_object (document, "replaced", G_CALLBACK (on_replaced), page, G_CONNECT_SWAPPED);
}

static void
hw_simulate_page_finalize (GObject *object)
{
  hw_playback_unref (HW_SIMULATE_PAGE (object)->playback);
  g_free (HW_SIMULATE_PAGE (object)->slow_subject);
  g_clear_pointer (&HW_SIMULATE_PAGE (object)->prepared, hw_prepared_unref);
  G_OBJECT_CLASS (hw_simulate_page_parent_class)->finalize (object);
}

static void
hw_simulate_page_class_init (HwSimulatePageClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);
  HwPageClass *page_class = HW_PAGE_CLASS (class);

  G_OBJECT_CLASS (class)->finalize = hw_simulate_page_finalize;
  page_class->work = (HwWork){ hw_playback_work, deliver, hw_playback_request_free,
                               hw_playback_frame_free, .workspace = &hw_cache_workspace };
  page_class->second_work =
      (HwWork){ hw_playback_prepare, deliver_prepared, (GDestroyNotify) hw_scenario_free,
                (GDestroyNotify) hw_prepared_unref };
  page_class->attach = attach;
  page_class->get_play_button = get_play_button;
  page_class->make_request = make_request;
  page_class->make_second_request = make_second_request;
  g_type_ensure (HW_TYPE_NUMBER_ENTRY);
  g_type_ensure (HW_TYPE_PAIR);
  g_type_ensure (HW_TYPE_PLOT_CARD);
  g_type_ensure (HW_TYPE_TABLE_VIEW);
  gtk_widget_class_set_template_from_resource (widget_class,
                                               HW_RESOURCE ("pages/hw-simulate-page.ui"));
  gtk_widget_class_bind_template_child (widget_class, HwSimulatePage, play);
  gtk_widget_class_bind_template_child (widget_class, HwSimulatePage, speed);
  gtk_widget_class_bind_template_child (widget_class, HwSimulatePage, speed_scale);
  gtk_widget_class_bind_template_child (widget_class, HwSimulatePage, speed_label);
  gtk_widget_class_bind_template_child (widget_class, HwSimulatePage, status);
  gtk_widget_class_bind_template_child (widget_class, HwSimulatePage, story);
  gtk_widget_class_bind_template_child (widget_class, HwSimulatePage, seed);
  gtk_widget_class_bind_template_child (widget_class, HwSimulatePage, burst_size);
  gtk_widget_class_bind_template_child (widget_class, HwSimulatePage, views);
  gtk_widget_class_bind_template_child (widget_class, HwSimulatePage, counters);
  gtk_widget_class_bind_template_child (widget_class, HwSimulatePage, motion);
  gtk_widget_class_bind_template_child (widget_class, HwSimulatePage, histograms);
  gtk_widget_class_bind_template_child (widget_class, HwSimulatePage, queue);
  gtk_widget_class_bind_template_child (widget_class, HwSimulatePage, path);
  gtk_widget_class_bind_template_child (widget_class, HwSimulatePage, chain);
  gtk_widget_class_bind_template_child (widget_class, HwSimulatePage, numbers);
  gtk_widget_class_bind_template_child (widget_class, HwSimulatePage, sojourns);
  gtk_widget_class_bind_template_callback (widget_class, on_burst_size);
  gtk_widget_class_bind_template_callback (widget_class, on_seed);
  gtk_widget_class_bind_template_callback (widget_class, on_play);
  gtk_widget_class_bind_template_callback (widget_class, on_step);
  gtk_widget_class_bind_template_callback (widget_class, on_reset);
  gtk_widget_class_bind_template_callback (widget_class, on_burst);
  gtk_widget_class_bind_template_callback (widget_class, on_follow);
  gtk_widget_class_bind_template_callback (widget_class, on_speed);
}

static void
hw_simulate_page_init (HwSimulatePage *self)
{
  self->playback = hw_playback_new ();
  gtk_widget_init_template (GTK_WIDGET (self));
  g_signal_connect_after (self, "map", G_CALLBACK (on_first_shown), NULL);
  hw_wheel_tame (self->speed_scale);
  hw_number_entry_set_range (self->seed, hw_seed_range);
  hw_number_entry_set_range (self->burst_size, (HwRange){ 1, HW_MAX_BACKLOG, HW_NUMBER_WHOLE });
  hw_number_entry_set_optional (self->seed);
  hw_number_entry_set_value (self->seed, fresh_seed (), 10);
  gtk_drop_down_set_selected (self->views, HW_VIEWS_ALL);
  g_signal_connect_swapped (self->views, "notify::selected", G_CALLBACK (on_views), self);
  on_speed (self);
  g_signal_connect_after (self, "map", G_CALLBACK (update_tick), NULL);
  g_signal_connect_after (self, "unmap", G_CALLBACK (update_tick), NULL);
}
