/* A field for one number. Enter, or leaving the field, emits "committed" with a value that is in
 * range; anything else gets a message. */

#pragma once

#include <adwaita.h>

#include "base/hw-number.h"

#define HW_TYPE_NUMBER_ENTRY (hw_number_entry_get_type ())
G_DECLARE_FINAL_TYPE (HwNumberEntry, hw_number_entry, HW, NUMBER_ENTRY, GtkEntry)

void hw_number_entry_set_range (HwNumberEntry *self, HwRange range);

/* Lets it be empty, which is the value NaN. */
void hw_number_entry_set_optional (HwNumberEntry *self);

/* A sentence on why the range is what it is, for the message. Static, or NULL. */
void hw_number_entry_set_reason (HwNumberEntry *self, const char *reason);

/* Shows @value, unless it is the same as before and the user is typing. */
void hw_number_entry_set_value (HwNumberEntry *self, double value, int digits);
void hw_number_entry_set_reading (HwNumberEntry *self, HwReading reading, int digits);
double hw_number_entry_get_value (HwNumberEntry *self);

/* As Enter does. Returns FALSE if the text is refused. */
gboolean hw_number_entry_commit (HwNumberEntry *self);
