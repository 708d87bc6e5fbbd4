/* A model in words. The caller frees those that are not const. */

#pragma once

#include "model/hw-model.h"

/* The digits with which to show a load: near 1, its distance from 1 is what matters. */
int hw_load_digits (double rho);

/* All parameters, such as "λ = 1, ρn = 1.2, …". With @markup it is set for a figure;
 * without, it heads a report. */
char *hw_describe_model (const HwModel *model, const char *time_unit, gboolean markup);

/* Plain text that is short enough for a legend. It is saved as a pin's name, so it does not
 * depend on the locale. */
char *hw_describe_briefly (const HwModel *model);

/* Kendall's notation for a fixed level, such as "M/M/4/K" or "M/M/13+M". */
char *hw_describe_kind (const HwModel *model);

/* For a lecture hall: "M/M/4, λ = 3.6, μ = 1", or "M/M/4–8 with thresholds, λ = 5". */
char *hw_describe_for_class (const HwModel *model);

/* "u = 10, l = 5", or "u = (10, 20), l = (5, 12)" with more levels. */
char *hw_describe_thresholds (const HwModel *model);

/* The thresholds, or for a fixed level such as "Always high" or "Always 8 servers". */
char *hw_describe_policy (const HwModel *model);

/* For a fixed level: "Stay at the high rate", or "Stay at 8 servers". */
char *hw_describe_staying (const HwModel *model);

/* A sentence on what sets the range of hw_model_reach(), or NULL if that is fixed. */
const char *hw_describe_limit (const HwModel *model, HwParameter parameter, int index);

/* What stays when λ changes: "loads held", "service rates held" or "μn, ρh held". */
char *hw_describe_held (const HwModel *model);

/* A sentence on what is allowed but seldom meant, or NULL. */
char *hw_describe_oddity (const HwModel *model, const char *time_unit);
