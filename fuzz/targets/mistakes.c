// Gives mistakes.rs the driver of the C tests, whose functions are all static.

#include "../../c_tests/support/mistakes.h"

void follow_recipe(const unsigned char *bytes, size_t len) {
    make_mistakes(bytes, len);
}
