/* The controls of an export. It emits "changed". */

#pragma once

#include <adwaita.h>

#include "report/hw-export.h"

#define HW_TYPE_EXPORT_FORM (hw_export_form_get_type ())
G_DECLARE_FINAL_TYPE (HwExportForm, hw_export_form, HW, EXPORT_FORM, GtkBox)

/* Starts from the @remembered choices, and from the ranges of @source. */
void hw_export_form_start (HwExportForm *self, GVariant *remembered, HwPlotSource *source);

/* The choices that suit any plot, as a floating a{ss}. */
GVariant *hw_export_form_remember (HwExportForm *self);

/* Sets @options, and the words and ranges of @source. A field that is wrong is marked, and named.
 */
gboolean hw_export_form_read (HwExportForm *self, HwExportOptions *options, HwPlotSource *source,
                              GError **error);

/* Offers a field for each of these @names. */
void hw_export_form_show_legend (HwExportForm *self, const GPtrArray *names);
