from hypothesis import HealthCheck, settings

_COMMON = {"deadline": None, "database": None, "suppress_health_check": list(HealthCheck)}
settings.register_profile("quick", max_examples=150, derandomize=True, **_COMMON)
# pytest --hypothesis-profile thorough
settings.register_profile("thorough", max_examples=5000, **_COMMON)
settings.load_profile("quick")
