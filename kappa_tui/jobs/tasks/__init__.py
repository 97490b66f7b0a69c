"""The functions that run as jobs. Each calls the reader and the engine, and returns plain data.

A worker imports only the module that its job needs, so they are kept apart.
"""
