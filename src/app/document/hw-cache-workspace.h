/* An HwCache as the workspace of a runner. It keeps what the last job has used, which is why a drag
 * does not solve the pins again. */

#pragma once

#include "app/document/hw-runner.h"
#include "study/hw-cache.h"

extern const HwWorkspace hw_cache_workspace;
