package timeparallel

import (
	"unsafe"

	"golang.org/x/sys/windows"
)

func threadSeconds() float64  { return seconds("GetThreadTimes", windows.CurrentThread()) }
func processSeconds() float64 { return seconds("GetProcessTimes", windows.CurrentProcess()) }

func seconds(function string, of windows.Handle) float64 {
	var created, exited, kernel, user uint64 // in units of 100 ns
	_, _, _ = windows.NewLazySystemDLL("kernel32.dll").NewProc(function).Call(uintptr(of),
		uintptr(unsafe.Pointer(&created)), uintptr(unsafe.Pointer(&exited)),
		uintptr(unsafe.Pointer(&kernel)), uintptr(unsafe.Pointer(&user)))
	return float64(kernel+user) / 1e7
}
