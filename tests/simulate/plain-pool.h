/* A replay under a real controller, written straight from the rules in docs/controllers.md. It has
 * a list of servers, takes every look, and keeps all history. It steps through time by halves, of
 * which all times must be multiples. Start-ups are constant, every server starts by itself, and all
 * are alike. */

#pragma once

#include "simulate/hw-source-record.h"

typedef struct
{
  double duration, mean_sojourn, mean_wait, mean_n, mean_paid, switches;
} PlainResult;

/* Everybody must be served in the end. */
PlainResult plain_pool_replay (const HwModel *model, const HwLogged *customers, int count);
