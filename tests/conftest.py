from hypothesis import HealthCheck, settings

from tests.support import IS_DEEP

_SHARED = {"deadline": None, "suppress_health_check": list(HealthCheck), "database": None}
settings.register_profile("quick", max_examples=100, derandomize=True, **_SHARED)
settings.register_profile("deep", max_examples=3_000, derandomize=False, print_blob=True, **_SHARED)
settings.load_profile("deep" if IS_DEEP else "quick")
