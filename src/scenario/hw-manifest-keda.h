/* Reads KEDA's ScaledObject, and works out from its scaler whether jobs in service count. */

#pragma once

#include "scenario/hw-manifest-reader.h"

void hw_manifest_read_scaled_object (HwManifestReader *reader, const HwYamlNode *spec);
