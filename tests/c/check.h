/* Assertions for the C tests. Unlike assert, they cannot be compiled away. */
#ifndef CHECK_H
#define CHECK_H

#include <gaston.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CHECK(condition)                                                     \
    do {                                                                     \
        if (!(condition)) {                                                  \
            fprintf(stderr, "%s:%d: %s\n", __FILE__, __LINE__, #condition);  \
            exit(1);                                                         \
        }                                                                    \
    } while (0)

#define OK(call) CHECK((call) == GASTON_OK)
#define INVALID(call) CHECK((call) == GASTON_INVALID_ARGUMENT)
#define SAYS(error, text) CHECK(strstr(gaston_error_message(error), text) != NULL)

#endif
