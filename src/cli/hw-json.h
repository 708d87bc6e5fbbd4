/* Building JSON by path. */

#pragma once

#include <json-glib/json-glib.h>

#include "result/hw-measure.h"

/* A document with its "format" and, unless @model is NULL, its "model". The caller unrefs it. */
JsonObject *hw_json_new (const HwModel *model);

/* What is not finite becomes null. */
void hw_json_set_number (JsonObject *object, const char *name, double value);

/* These return the member, borrowed, and create it if it is missing. */
JsonObject *hw_json_object (JsonObject *parent, const char *name);
JsonArray *hw_json_array (JsonObject *parent, const char *name);

JsonObject *hw_json_append_object (JsonArray *array);

/* The object that holds @measure in a document, and its name there. */
JsonObject *hw_json_place (JsonObject *root, HwMeasure measure, const char **name);

/* As [low, high]. */
void hw_json_set_interval (JsonObject *object, const char *name, HwReading reading);

/* An estimate also gets NAME_interval. */
void hw_json_set_reading (JsonObject *object, const char *name, HwReading reading);

/* The member "promise" of a document, borrowed, with what was promised. */
JsonObject *hw_json_promise (JsonObject *root, HwPromise promise);

void hw_json_print (JsonObject *root);
