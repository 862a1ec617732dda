"""The optional browser, for pages whose reports only scripts reveal."""
