#pragma once

#include <functional>

#include "sampler/clock/stop_request.hpp"
#include "sampler/run/run.hpp"

namespace compclust {

/// Throws InputError for a time that makes no sense.
void check_times(const RunFileOptions& options);

/// Takes a run to its end or to a stop, saving it on the way and at last. Collective; `report` is called on
/// every rank a few times a second. Clocks decide when ranks meet and save, and never what they draw.
StopReason carry_out(Run& run, const RunFile& file, const RunFileOptions& options, const StopRequest& stop,
                     const std::function<void(const RunHeader&)>& report);

}  // namespace compclust
