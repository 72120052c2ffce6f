/* The one test of a build that did not find Check. */
#include <stdio.h>

int main(void)
{
    (void)fputs("The tests need Check (on Debian: apt-get install check pkg-config).\n", stderr);
    return 1;
}
