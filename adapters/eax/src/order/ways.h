// This header is the former name of order/path_tables.h, for the callers that still use it.
#pragma once

#include "order/path_tables.h"
