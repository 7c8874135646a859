import socket
import subprocess
import sys

import psutil
import pytest

from fmeca_site.embedded.processes import has_ended, kill_families, wait_until

# As in a killed web process, whose threads end one by one.
MAIN_THREAD_ENDS_FIRST = """
import ctypes, threading, time
threading.Thread(target=time.sleep, args=[60]).start()
ctypes.CDLL(None).pthread_exit(None)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="Only Linux shows such a process as a zombie.")
def test_a_process_has_not_ended_while_one_of_its_threads_holds_its_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        address = listener.getsockname()
        command = [sys.executable, "-c", MAIN_THREAD_ENDS_FIRST]
        child = subprocess.Popen(command, pass_fds=[listener.fileno()])
    with child:
        process = psutil.Process(child.pid)
        try:
            assert wait_until(lambda: process.status() == psutil.STATUS_ZOMBIE, 30)
            assert not has_ended(process)
        finally:
            kill_families([process])
        assert has_ended(process)
        socket.create_server(address).close()
