/* A field's value as text, read and written. The caller frees every text. */

#pragma once

#include "scenario/hw-field.h"

/* Checks @text by itself and stores it. Rules between fields are hw_model_validate()'s. */
gboolean hw_field_parse (const HwField *field, const char *text, gpointer target, GError **error);

/* Text that parses back to the same value. NULL if there is nothing to write. */
char *hw_field_format (const HwField *field, gconstpointer source);

gboolean hw_measure_parse (const char *text, HwMeasure *measure, GError **error);

/* The default of one of hw_fields, for help. NULL if it has none of its own. */
char *hw_field_describe_default (const HwField *field);
