import psutil

from quakesweep.engine.solver import opensees


def test_the_solver_leaves_no_port_open():
    opensees()
    listening = (c for c in psutil.Process().net_connections() if c.status == psutil.CONN_LISTEN)
    assert {connection.laddr.ip for connection in listening} <= {"127.0.0.1"}
