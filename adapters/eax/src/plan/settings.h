#pragma once

#include "core/settings.h"
