/* Reads a HorizontalPodAutoscaler of autoscaling/v2 or its betas. */

#pragma once

#include "scenario/hw-manifest-reader.h"

void hw_manifest_read_hpa (HwManifestReader *reader, const HwYamlNode *spec);

/* @behavior is nullable. */
void hw_manifest_read_behavior (HwManifestReader *reader, const HwYamlNode *behavior);
