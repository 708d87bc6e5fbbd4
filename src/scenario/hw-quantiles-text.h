/* The quantiles of a model's service times as text: "0:1;0.9:3;1:20". */

#pragma once

#include "scenario/hw-field.h"

gboolean hw_quantiles_parse (const HwField *field, const char *text, HwModel *model,
                             GError **error);

/* NULL if it has none. The caller frees it. */
char *hw_quantiles_format (const HwModel *model);
