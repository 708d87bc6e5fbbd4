/* The controls of the scenario, shared by all pages. */

#pragma once

#include <adwaita.h>

#include "app/document/hw-document.h"

#define HW_TYPE_SIDEBAR (hw_sidebar_get_type ())
G_DECLARE_FINAL_TYPE (HwSidebar, hw_sidebar, HW, SIDEBAR, AdwBin)

void hw_sidebar_attach (HwSidebar *self, HwDocument *document);

/* Shows the controls that the page of this name needs. */
void hw_sidebar_suit (HwSidebar *self, const char *page);

/* @name is nullable. */
void hw_sidebar_show_file (HwSidebar *self, const char *name);

/* Puts the keyboard on the first slider. */
void hw_sidebar_focus (HwSidebar *self);
