/* Drives the real window from the same process, with real pointer and key events from xdotool. */

#pragma once

#include "app/hw-window-private.h"
#include "app/plots/hw-plot-view.h"

/* Runs the main loop until @condition holds. The deadline only turns a hang into a failure. */
#define await(condition)                                                                           \
  for (const gint64 await_end = g_get_monotonic_time () + 120 * G_TIME_SPAN_SECOND;                \
       !driver_holds (condition);)                                                                 \
  driver_turn (await_end, #condition)

/* Hides from the compiler that the loop's own body does not change the condition. */
static inline gboolean
driver_holds (gboolean condition)
{
  return condition;
}

void driver_turn (gint64 deadline, const char *condition);

/* Starts the application. Any warning is fatal from then on. */
void driver_init (void);

/* Adds a test that runs in a process of its own, after driver_init(). In GTK's icon cache, threads
 * that evict the icons of a closed window race with the lookups of the next one. */
void driver_add_test (const char *path, GTestFunc func);

/* A window as at the start of the program. With @fresh, no unnamed work comes back. */
HwWindow *driver_open (gboolean fresh);

/* Closes it as a user would, and checks that it is finalised. */
void driver_close (HwWindow *window);

const HwScenario *driver_scenario (HwWindow *window);

/* Waits for every worker, and for the frame that shows the results. */
void driver_settle (HwWindow *window);
void driver_await_frame (gpointer widget);

/* The @index-th mapped descendant of that type, or NULL. */
gpointer driver_find (gpointer root, GType type, int index);

/* A mapped label whose text contains @text, or NULL. */
GtkWidget *driver_label (gpointer root, const char *text);

/* Where unnamed work is kept. */
char *driver_kept_path (void);

/* A widget of a template, by its id. */
gpointer driver_child (gpointer owner, const char *id);

/* A visible window other than @window, or NULL. */
gpointer driver_dialog (HwWindow *window);

void driver_xdotool (const char *format, ...) G_GNUC_PRINTF (1, 2);
void driver_point (gpointer widget, double x, double y);
void driver_point_at_value (HwPlotView *view, double x, double y);
void driver_click (gpointer widget);

/* Clicks the button that holds a label with @text. */
void driver_press (gpointer root, const char *text);

/* Types into a field and presses Enter. */
void driver_type (gpointer entry, const char *text);

void driver_act (gpointer widget, const char *action, const char *target);
