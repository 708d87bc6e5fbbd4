/* The backlog, the steps of the traffic, and the time that is followed. */

#pragma once

#include <adwaita.h>

#include "app/document/hw-document.h"

#define HW_TYPE_COURSE_PANEL (hw_course_panel_get_type ())
G_DECLARE_FINAL_TYPE (HwCoursePanel, hw_course_panel, HW, COURSE_PANEL, GtkBox)

void hw_course_panel_attach (HwCoursePanel *self, HwDocument *document);
