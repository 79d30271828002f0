#include "call.h"

#include <setjmp.h>

typedef struct {
    SEXP (*body)(Call *);
    Call call;
} Running;

static SEXP enter(void *data) {
    Running *running = data;
    running->call.error = gaston_error_new();
    return running->body(&running->call);
}

static void leave(void *data) {
    Call *call = data;
    release(call, 0);
    gaston_error_free(call->error);
}

SEXP run(SEXP (*body)(Call *), const SEXP *arguments) {
    Running running = {body, {.arguments = arguments, .jump = PROTECT(R_MakeUnwindCont())}};
    SEXP value = R_ExecWithCleanup(enter, &running, leave, &running.call);
    UNPROTECT(1);
    return value;
}

void *own(Call *call, void *handle, void (*free)(void *)) {
    if (call->owned_count == sizeof call->owned / sizeof *call->owned) {
        free(handle);
        fail(GASTON_PANIC, "internal error: a call owns too many handles", 0);
    }
    call->owned[call->owned_count++] = (Owned){handle, free};
    return handle;
}

void release(Call *call, size_t count) {
    while (call->owned_count > count) {
        Owned last = call->owned[--call->owned_count];
        last.free(last.handle);
    }
}

void fail(gaston_status status, const char *message, uint64_t line) {
    SEXP package = PROTECT(R_FindNamespace(PROTECT(Rf_mkString("gastonr"))));
    SEXP text = PROTECT(Rf_ScalarString(text_or_na(message)));
    SEXP code = PROTECT(Rf_ScalarInteger(status));
    SEXP place = PROTECT(Rf_ScalarReal(line ? (double)line : NA_REAL));
    Rf_eval(PROTECT(Rf_lang4(Rf_install("fail_with_status"), code, text, place)), package);
    Rf_error("%s", message);
}

void check(Call *call, gaston_status status) {
    if (call->has_jumped) R_ContinueUnwind(call->jump);
    if (status < 0) fail(status, gaston_error_message(call->error), gaston_error_line(call->error));
}

static void hold_back(void *landing, Rboolean is_jumping) {
    if (is_jumping) longjmp(*(jmp_buf *)landing, 1);
}

int guarded(Call *call, SEXP (*body)(void *), void *data) {
    jmp_buf landing;
    if (call->has_jumped) return 1;
    if (setjmp(landing)) {
        call->has_jumped = true;
        return 1;
    }
    R_UnwindProtect(body, data, hold_back, &landing, call->jump);
    return 0;
}
