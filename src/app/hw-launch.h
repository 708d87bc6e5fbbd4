/* What a command line asks of the window's program. It is read by the process that was started,
 * which then hands it to the one that has the windows. */

#pragma once

#include <gio/gio.h>

#include "app/document/hw-contents.h"

/* The parameter of the action "app.show". */
#define HW_SHOW_TYPE "(ayssb)"

/* It owns its pointers, all of which are nullable. */
typedef struct
{
  gboolean version;
  char *path;           /* a scenario or a lesson, to be opened as it is */
  HwContents *contents; /* from options, over any file */
} HwLaunch;

/* Reads and checks the file too. If only that is bad, the path is set although this fails. */
gboolean hw_launch_parse (HwLaunch *launch, GStrv *arguments, GError **error);
void hw_launch_clear (HwLaunch *launch);

/* @application is registered, here or in another process. */
void hw_launch_send (const HwLaunch *launch, GApplication *application);

/* The contents that the action "app.show" was sent, or NULL if they are not valid. */
HwContents *hw_launch_receive (GVariant *parameter);

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (HwLaunch, hw_launch_clear)
