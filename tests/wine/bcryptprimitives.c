/* Rust's standard library imports ProcessPrng, which Wine 8 lacks. This is for the tests alone. */

#include <windows.h>

/* Better known as RtlGenRandom. */
BOOLEAN NTAPI SystemFunction036(PVOID buffer, ULONG length);

__declspec(dllexport) BOOL WINAPI ProcessPrng(PBYTE buffer, SIZE_T length)
{
    return SystemFunction036(buffer, (ULONG)length);
}
