"""Runs Phoenix without its gRPC listener, which has no setting for its address and would bind every interface."""

import sys

from phoenix.server.grpc_server import GrpcServer
from phoenix.server.main import main


async def stay_closed(_server):
    pass


GrpcServer.__aenter__ = stay_closed
sys.argv = ["phoenix", "serve"]
main()
