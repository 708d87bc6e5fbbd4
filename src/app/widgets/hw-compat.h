/* All that differs between the supported versions of GTK and libadwaita. */
#pragma once

#include <adwaita.h>

typedef struct
{
  const char *id;
  const char *label;
  AdwResponseAppearance appearance;
} HwResponse;

/* Shows plain text over the window of @widget, with a button for each of @responses, which end
 * with a NULL id. Escape gives the first of them, and Enter the last. Returns the dialog, borrowed,
 * whose signal "response" passes the id. */
GObject *hw_ask (GtkWidget *widget, const char *heading, const char *body,
                 const HwResponse *responses);

/* The same, with only a button to close it. */
void hw_alert (GtkWidget *widget, const char *heading, const GError *error);

/* Has a screen reader say @text, where GTK can ask it to. */
void hw_announce (GtkWidget *widget, const char *text);

/* FALSE if the user has turned animations off, or asked for less motion. */
gboolean hw_motion_is_welcome (GtkWidget *widget);

/* Shows @box, and appends @child to it. */
void hw_box_show_with (GtkBox *box, GtkWidget *child);

/* A grid of labels that wrap gives its greatest height as its least, of which GTK 4.18 warns. This
 * makes the @bin around it give the right one. */
void hw_mend_least_height (AdwBin *bin);
