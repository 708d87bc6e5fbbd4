/* The hours of the day or the week in which nobody ever comes. */

#pragma once

#include "log/read/hw-log-calendar.h"
#include "simulate/hw-source-record.h"

/* If a log of several days has such hours, makes each gap that is as long closed time, and returns
 * TRUE. */
gboolean hw_closed_hours_skip (HwRecord *record, const HwCalendar *calendar);
