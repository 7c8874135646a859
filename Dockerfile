FROM python:3.11-slim-bookworm AS build
WORKDIR /source
COPY requirements/run.txt requirements/
# The lock file holds the tools that build the wheel too. They stay in this stage.
RUN pip install --no-cache-dir --no-deps --requirement requirements/run.txt
COPY . .
RUN python -m hatchling build --target wheel \
    && python -m venv /opt/fmeca \
    && /opt/fmeca/bin/pip install --no-cache-dir --constraint requirements/run.txt dist/*.whl

FROM python:3.11-slim-bookworm
# For scripts that the reports' own font lacks. Add fonts-noto-cjk for Chinese, Japanese and Korean.
ARG FONTS="fonts-noto-core"
RUN apt-get update \
    && apt-get install --yes --no-install-recommends $FONTS \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --uid 10001 --create-home fmeca
COPY --from=build /opt/fmeca /opt/fmeca
WORKDIR /home/fmeca
COPY manage.py .
ENV PATH=/opt/fmeca/bin:$PATH PYTHONUNBUFFERED=1
USER 10001
EXPOSE 8000
CMD ["fmeca", "web", "--host=0.0.0.0", "--port=8000"]
