#include "run.h"

int main(int argc, char **argv)
{
    hk_options *options = hk_options_new();
    int status = run_command_line(argc, argv, options);
    hk_options_free(options);
    return status;
}
