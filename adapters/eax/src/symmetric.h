// serveSymmetric answers one request for the symmetric search, and ends the program.
#pragma once

[[noreturn]] void serveSymmetric();
