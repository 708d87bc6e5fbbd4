/* The customers of the scenario's log, under the sliders. */

#pragma once

#include "app/pages/hw-results-page.h"

#define HW_TYPE_REPLAY_PAGE (hw_replay_page_get_type ())
G_DECLARE_FINAL_TYPE (HwReplayPage, hw_replay_page, HW, REPLAY_PAGE, HwResultsPage)

/* Looks for the cheapest policy, as soon as the log has been read. */
void hw_replay_page_search (HwReplayPage *self);
