/* An adapter in C99, with no dependencies. Copy it, and replace part 1 with calls to your own code.
 *
 *     cc -std=c99 c_adapter.c -o adapter -lm
 *     wavecert conform --command ./adapter
 *     wavecert certify --command ./adapter
 */

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* ---- Part 1: the transform under test. PUT YOUR OWN FUNCTIONS HERE. ---- */

/* Remove from "ops" what you lack. With "needs_length", each inverse is told the signal's length. */
static const char DESCRIPTION[] =
    "{\"name\": \"c_adapter\", \"wavelets\": [\"haar\", \"db2\"], \"modes\": [\"zero\", \"symmetric\"], "
    "\"ops\": [\"wavedec\", \"waverec\", \"filters\"], \"needs_length\": true}";

enum { MOST_TAPS = 4 };

typedef struct {
    long taps;
    double dec_lo[MOST_TAPS], dec_hi[MOST_TAPS], rec_lo[MOST_TAPS], rec_hi[MOST_TAPS];
    int mirrors;
} Transform;

/* Returns NULL, or the reason why this wavelet or mode is not supported. */
static const char *set_up(Transform *t, const char *wavelet, const char *mode) {
    const double root3 = sqrt(3.0);
    const double haar[] = {1, 1}, db2[] = {1 + root3, 3 + root3, 3 - root3, 1 - root3};
    const double *lowpass;
    double norm;

    if (!strcmp(wavelet, "haar")) {
        lowpass = haar, norm = sqrt(2.0), t->taps = 2;
    } else if (!strcmp(wavelet, "db2")) {
        lowpass = db2, norm = sqrt(32.0), t->taps = 4;
    } else {
        return "no such wavelet";
    }
    for (long k = 0; k < t->taps; k++) {
        long opposite = t->taps - 1 - k;
        t->rec_lo[k] = t->dec_lo[opposite] = lowpass[k] / norm;
        t->dec_hi[k] = t->rec_hi[opposite] = (k % 2 ? 1 : -1) * t->rec_lo[k];
    }
    t->mirrors = !strcmp(mode, "symmetric");
    return t->mirrors || !strcmp(mode, "zero") ? NULL : "no such mode";
}

/* The count of coefficients in each band, for a signal of n samples. */
static long band_length(const Transform *t, long n) { return (n + t->taps - 1) / 2; }

static double sample(const Transform *t, const double *signal, long n, long i) {
    if (0 <= i && i < n) return signal[i];
    if (!t->mirrors) return 0;
    return sample(t, signal, n, i < 0 ? -1 - i : 2 * n - 1 - i);
}

static void dwt(const Transform *t, const double *signal, long n, double *approx, double *detail) {
    for (long k = 0; k < band_length(t, n); k++) {
        approx[k] = detail[k] = 0;
        for (long j = 0; j < t->taps; j++) {
            double x = sample(t, signal, n, 2 * k + 1 - j);
            approx[k] += t->dec_lo[j] * x;
            detail[k] += t->dec_hi[j] * x;
        }
    }
}

static void idwt(const Transform *t, const double *approx, const double *detail, double *signal, long n) {
    for (long i = 0; i < n; i++) {
        signal[i] = 0;
        for (long j = i % 2; j < t->taps; j += 2) {
            long k = (i + t->taps - 2 - j) / 2;
            signal[i] += t->rec_lo[j] * approx[k] + t->rec_hi[j] * detail[k];
        }
    }
}

/* ---- Part 2: reading and writing. This reads what wavecert writes, and is no full JSON parser. ---- */

typedef struct {
    double *values;
    long count;
} List;

static void fail(const char *problem, const char *where) {
    fprintf(stderr, "%s: %.60s\n", problem, where); /* never to stdout, which is for the replies */
    exit(EXIT_FAILURE);
}

static void *resized(void *memory, size_t bytes) {
    if (!(memory = realloc(memory, bytes ? bytes : 1))) fail("out of memory", "realloc");
    return memory;
}

static List new_list(long count) { return (List){resized(NULL, (size_t)count * sizeof(double)), count}; }

/* The next line, of any length, or NULL at the end of the input. The caller frees it. */
static char *read_line(void) {
    size_t used = 0, room = 256;
    char *line = resized(NULL, room);
    int c;
    while ((c = getchar()) != EOF && c != '\n') {
        if (used + 1 == room) line = resized(line, room *= 2);
        line[used++] = (char)c;
    }
    line[used] = '\0';
    if (used || c != EOF) return line;
    free(line);
    return NULL;
}

static const char *after_gap(const char *text) { return text + strspn(text, " \t,"); }

/* Where the value of a key begins. */
static const char *field(const char *request, const char *key) {
    size_t size = strlen(key);
    for (const char *at = request; (at = strchr(at, '"')); at++) {
        if (!strncmp(at + 1, key, size) && !strncmp(at + 1 + size, "\":", 2)) return after_gap(at + size + 3);
    }
    fail("the request lacks a key", key);
    return NULL;
}

static long integer(const char *request, const char *key) { return strtol(field(request, key), NULL, 10); }

/* The caller frees the result. */
static char *string(const char *request, const char *key) {
    const char *at = field(request, key);
    if (*at++ != '"') fail("this is no string", key);
    size_t size = strcspn(at, "\"");
    char *copy = memcpy(resized(NULL, size + 1), at, size);
    copy[size] = '\0';
    return copy;
}

/* Reads [1, 2, 3] at *cursor, and moves that on to whatever comes next. */
static List read_list(const char **cursor) {
    const char *at = *cursor;
    if (*at != '[') fail("this is no list", at);
    long room = 16;
    List list = {new_list(room).values, 0};
    for (at = after_gap(at + 1); *at != ']';) {
        char *end;
        if (list.count == room) list.values = resized(list.values, (size_t)(room *= 2) * sizeof(double));
        list.values[list.count++] = strtod(at, &end);
        if (end == at) fail("this is no number", at);
        at = after_gap(end);
    }
    *cursor = after_gap(at + 1);
    return list;
}

static List numbers(const char *request, const char *key) {
    const char *at = field(request, key);
    return read_list(&at);
}

/* 17 digits give back the same double. JSON has no NaN or infinity, and null stands for them. */
static void print_list(const char *before, const double *values, long count) {
    printf("%s[", before);
    for (long i = 0; i < count; i++) {
        if (i) putchar(',');
        if (isfinite(values[i])) printf("%.17g", values[i]);
        else printf("null");
    }
    putchar(']');
}

/* ---- Part 3: the operations. If you have several levels in one call, use it in place of these. ---- */

/* Prints the approximation, and then the details from coarse to fine. Frees the signal. */
static void decompose(const Transform *t, List signal, long level, const char *first, const char *between) {
    if (level < 1) {
        print_list(first, signal.values, signal.count);
    } else {
        List approx = new_list(band_length(t, signal.count)), detail = new_list(approx.count);
        dwt(t, signal.values, signal.count, approx.values, detail.values);
        decompose(t, approx, level - 1, first, between);
        print_list(between, detail.values, detail.count);
        free(detail.values);
    }
    free(signal.values);
}

/* One level back, to n samples. Frees the bands. */
static List merged(const Transform *t, List approx, List detail, long n) {
    if (n < 1 || approx.count != band_length(t, n) || detail.count != approx.count) {
        fail("the bands do not fit the length", "idwt");
    }
    List signal = new_list(n);
    idwt(t, approx.values, detail.values, signal.values, n);
    free(approx.values);
    free(detail.values);
    return signal;
}

/* `at` is the start of [approx, coarsest detail, ..., finest]. Each level ends at the next one's length. */
static List recomposed(const Transform *t, const char *at, long length) {
    if (*at != '[') fail("this is no list", at);
    at = after_gap(at + 1);
    List approx = read_list(&at), detail = read_list(&at);
    while (*at == '[') {
        List finer = read_list(&at);
        approx = merged(t, approx, detail, finer.count);
        detail = finer;
    }
    return merged(t, approx, detail, length);
}

static void print_signal(List signal) {
    print_list("{\"signal\": ", signal.values, signal.count);
    putchar('}');
    free(signal.values);
}

static void answer(const char *request, const char *op) {
    char *wavelet = string(request, "wavelet"), *mode = string(request, "mode");
    Transform t;
    const char *refusal = set_up(&t, wavelet, mode);

    if (refusal) {
        printf("{\"unsupported\": \"%s\"}", refusal);
    } else if (!strcmp(op, "dwt")) {
        decompose(&t, numbers(request, "signal"), 1, "{\"approx\": ", ", \"detail\": ");
        printf("}");
    } else if (!strcmp(op, "wavedec")) {
        decompose(&t, numbers(request, "signal"), integer(request, "level"), "{\"coeffs\": [", ", ");
        printf("]}");
    } else if (!strcmp(op, "idwt")) {
        List approx = numbers(request, "approx"), detail = numbers(request, "detail");
        print_signal(merged(&t, approx, detail, integer(request, "length")));
    } else if (!strcmp(op, "waverec")) {
        print_signal(recomposed(&t, field(request, "coeffs"), integer(request, "length")));
    } else if (!strcmp(op, "filters")) {
        print_list("{\"dec_lo\": ", t.dec_lo, t.taps);
        print_list(", \"dec_hi\": ", t.dec_hi, t.taps);
        print_list(", \"rec_lo\": ", t.rec_lo, t.taps);
        print_list(", \"rec_hi\": ", t.rec_hi, t.taps);
        printf("}");
    } else {
        printf("{\"unsupported\": \"no such operation\"}");
    }
    free(wavelet);
    free(mode);
}

int main(void) {
    for (char *request; (request = read_line()); free(request)) {
        char *op = string(request, "op");
        if (!strcmp(op, "describe")) fputs(DESCRIPTION, stdout);
        else answer(request, op);
        free(op);
        putchar('\n');
        fflush(stdout); /* or the reply stays in the buffer, and the program seems to hang */
    }
    return EXIT_SUCCESS;
}
