/* What was found in a log. The caller unrefs the figures. */

#pragma once

#include "draw/hw-figure.h"
#include "log/fit/hw-fit.h"

/* The rate of arrivals over time. NULL if the log has none. */
HwFigure *hw_plot_fitted_traffic (const HwFit *fit);

/* The service times, under the fitted shape. NULL if the log has none. */
HwFigure *hw_plot_fitted_service (const HwFit *fit, const HwRecord *record);

/* The index of dispersion by the length of the window, logged and fitted. NULL without bursts. */
HwFigure *hw_plot_fitted_dispersion (const HwFit *fit);
